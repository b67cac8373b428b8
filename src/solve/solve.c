#include <stdatomic.h>

#include "solve/checks.h"
#include "solve/consistency.h"
#include "solve/order.h"
#include "solve/sizes.h"

/* A system without dependent equations needs only the first. */
enum { PANEL_SOLUTION, PANEL_B, PANEL_ERRORS, PANEL_SPARE, PANEL_COUNT };

enum { QUICK_PROBES = 2, ROW_SIZE_PROBES = 4 };

/* The relative error granted to each term of F G' x, and its cost in the subnormal range. */
#define ERROR_OF_TERMS (64 * UNIT_ROUNDOFF)
#define ERROR_OF_UNDERFLOW (ERROR_OF_TERMS * REAL_MIN)

/* Without A nothing can repair growth, so a miss may be this share of b before it leaves the
 * question open. Gaussian matrices of ordinary size stay below it. */
#define CLEAR_SHARE (IS_DOUBLE ? 0x1p-18 : 0x1p-6)

/* The rows of op(A) are sized by its products with random vectors. Those of F alone would count the
 * growth of the elimination too. */
static void estimate_row_sizes(const linear_system *system, const evidence *given) {
    const team crew = system->work.crew;
    const matrix x = vector_at(given->spare.data, system->equations);
    const matrix y = vector_at(given->errors.data, system->rank);
    for (int probe = 0; probe < ROW_SIZE_PROBES; probe++) {
        for (int64_t t = 0; t < system->rank; t++)
            x.data[t] = TYPED(probe_weight)(probe, t) / 4;
        set_product(crew, triangle_of(system->g), TRANSPOSED, independent(system, x), y);
        set_product(crew, system->f, AS_IS, y, x);
        for (int64_t i = 0; i < x.rows; i++)
            system->row_sizes[i] += size_of(x.data[i]);
    }
}

/* The error of the terms comes first, so that |F| |G'| |x| cannot overflow. */
static void estimate_errors(const linear_system *system, matrix x, const evidence *given) {
    const team crew = system->work.crew;
    const matrix of_x = independent(system, given->errors);
    const matrix of_y = independent(system, given->spare);
    TYPED(take_sizes)(x, ERROR_OF_TERMS, ERROR_OF_UNDERFLOW, of_x);
    set_product(crew, triangle_of(system->g), TRANSPOSED | MAGNITUDES, of_x, of_y);
    TYPED(take_sizes)(of_y, 1, ERROR_OF_UNDERFLOW, of_y);
    TYPED(fill)(given->errors, ERROR_OF_UNDERFLOW);
    TYPED(add_product)(crew, 1, system->f, MAGNITUDES, of_y, given->errors);
}

/* `solved` is the panel of the caller's `b` after both sweeps. */
static ordlu_status judge_by_factors(const linear_system *system, matrix b, matrix solved) {
    evidence given = {.b = panel(&system->work, PANEL_B, b.rows, b.cols),
                      .errors = panel(&system->work, PANEL_ERRORS, b.rows, b.cols),
                      .misses = dependent(system, solved),
                      .spare = panel(&system->work, PANEL_SPARE, b.rows, b.cols)};
    TYPED(load_equations)(system, b, given.b);
    for (int64_t j = 0; j < b.cols; j++)
        given.clear_share[j] = CLEAR_SHARE;

    /* The error of b alone settles most systems, and takes no pass over the magnitudes. */
    TYPED(fill)(vector_at(system->row_sizes, b.rows), 0);
    TYPED(fill)(given.errors, 0);
    if (TYPED(judge_consistency)(system, &given, QUICK_PROBES, NULL) == ORDLU_OK)
        return ORDLU_OK;
    estimate_row_sizes(system, &given);
    estimate_errors(system, independent(system, solved), &given);
    return TYPED(judge_consistency)(system, &given, MOST_PROBES, NULL);
}

/* `status` is that of the panels so far: one inconsistent column spares the others the test. */
static ordlu_status solve_panel(const linear_system *system, matrix b, matrix x,
                                ordlu_status status) {
    const matrix y = panel(&system->work, PANEL_SOLUTION, b.rows, b.cols);
    TYPED(load_equations)(system, b, y);
    TYPED(conjugate_if)(system->conjugated, y);
    TYPED(sweep_forward)(system, y);
    TYPED(sweep_backward)(system, y);
    if (!is_all_finite(y))
        return ORDLU_ERROR_OVERFLOW;
    TYPED(conjugate_if)(system->conjugated, y);
    TYPED(store_unknowns)(system, independent(system, y), x);
    if (status == ORDLU_INCONSISTENT || system->rank == b.rows)
        return status;
    const ordlu_status verdict = judge_by_factors(system, b, y);
    return verdict == ORDLU_OK ? status : verdict;
}

typedef struct {
    const linear_system *system;
    matrix b, x;
    int lanes;
    atomic_bool *has_overflowed;
} lane_job;

static ordlu_status solve_every(const linear_system *system, matrix b, matrix x,
                                int64_t first_panel, int64_t step) {
    ordlu_status status = ORDLU_OK;
    for (int64_t j = first_panel * PANEL_WIDTH; j < b.cols && status >= ORDLU_OK;
         j += step * PANEL_WIDTH) {
        const int64_t end = min64(j + PANEL_WIDTH, b.cols);
        status = solve_panel(system, column_range(b, j, end), column_range(x, j, end), status);
    }
    return status;
}

static void solve_lane(const void *data, int64_t lane, team solo) {
    const lane_job *job = data;
    linear_system own = *job->system;
    own.work.crew = solo;
    own.work.panels += lane * own.work.panel_size;
    if (solve_every(&own, job->b, job->x, lane, job->lanes) != ORDLU_OK)
        *job->has_overflowed = true;
}

/* Where there are panels enough, each thread takes whole ones and waits for no other. The
 * arithmetic is the same either way. */
static ordlu_status solve_all(linear_system *system, matrix b, matrix x) {
    const bool has_dependent = system->rank < system->equations;
    const int threads = ordlu_thread_count();
    const int64_t rounds = divide_up(b.cols, (int64_t)threads * PANEL_WIDTH);
    const bool keeps_all_busy = 8 * b.cols >= 7 * rounds * threads * PANEL_WIDTH;
    const int lanes = !has_dependent && keeps_all_busy ? threads : 1;
    ordlu_status status = TYPED(open_system)(system, b.cols, has_dependent ? PANEL_COUNT : lanes);
    if (status != ORDLU_OK)
        return status;
    if (lanes == 1) {
        status = solve_every(system, b, x, 0, 1);
    } else {
        atomic_bool has_overflowed = false;
        const lane_job job = {system, b, x, lanes, &has_overflowed};
        TYPED(share_out)(system->work.crew, lanes, solve_lane, &job);
        status = has_overflowed ? ORDLU_ERROR_OVERFLOW : ORDLU_OK;
    }
    TYPED(close_system)(system);
    return status;
}

ordlu_status TYPED(solve)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                          ordlu_transpose op, int64_t nrhs, const scalar *b, int64_t ldb, scalar *x,
                          int64_t ldx) {
    linear_system system;
    ordlu_status status = TYPED(describe_system)(factors, lu, ldlu, op, &system);
    if (status != ORDLU_OK)
        return status;
    const matrix right_side = view(factors->layout, system.equations, nrhs, b, ldb);
    const matrix solution = view(factors->layout, system.unknowns, nrhs, x, ldx);
    status = TYPED(check_input)("b", right_side);
    if (status == ORDLU_OK)
        status = TYPED(check_output)("x", solution);
    if (status != ORDLU_OK || nrhs == 0)
        return status;
    status = solve_all(&system, right_side, solution);
    return status == ORDLU_ERROR_OVERFLOW ? TYPED(fail_result)("x", solution) : status;
}
