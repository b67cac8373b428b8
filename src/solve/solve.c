/* ordlu_?solve, which has only the factors to judge a system by. */
#include <stdatomic.h>

#include "base/error.h"
#include "platform/pages.h"
#include "solve/checks.h"
#include "solve/consistency.h"
#include "solve/sizes.h"
#include "solve/system.h"

enum { QUICK_DRAWS = 2, ROW_SIZE_DRAWS = 4 };

/* The relative error granted to each term of F G' x, and its cost in the subnormal range. */
#define ERROR_OF_TERMS (64 * UNIT_ROUNDOFF)
#define ERROR_OF_UNDERFLOW (ERROR_OF_TERMS * REAL_MIN)

/* Without A nothing can repair growth, so a miss may be this share of b before it leaves the
 * question open. Gaussian matrices of ordinary size stay below it. */
#define CLEAR_SHARE (IS_DOUBLE ? 0x1p-18 : 0x1p-6)

/* For a system with dependent equations. */
typedef struct {
    range_test test;
    matrix b, misses, x_sizes;
    double *row_sizes;
} judging;

static judging carve_judging(arena *from, const inverse *core, int64_t width) {
    judging work;
    work.test = carve_range_test(from, core, width);
    work.b = carve_matrix(from, core->equations, width);
    work.misses = carve_matrix(from, core->equations - core->rank, width);
    work.x_sizes = carve_matrix(from, core->unknowns, width);
    work.row_sizes = carve(from, core->equations, sizeof(double));
    return work;
}

/* The rows of op(A) are sized by its products with random vectors. Those of F alone would count the
 * growth of the elimination too. */
static void estimate_row_sizes(const linear_system *system, const judging *work) {
    const inverse *core = &system->core;
    const matrix x = column_range(work->x_sizes, 0, 1), y = column_range(work->test.draws, 0, 1);
    for (int64_t i = 0; i < y.rows; i++)
        work->row_sizes[i] = 0;
    for (int draw = 0; draw < ROW_SIZE_DRAWS; draw++) {
        TYPED(fill)(x, 0);
        for (int64_t t = 0; t < core->rank; t++)
            x.data[core->unknown_order[t]] = TYPED(random_weight)(draw, t) / 4;
        TYPED(multiply_by_factors)(system, SUM_PLAIN, 0, x, y);
        for (int64_t i = 0; i < y.rows; i++)
            work->row_sizes[i] += size_of(y.data[i]);
    }
}

static ordlu_status verdict_of(range_result result) {
    return !(result.over_noise <= 1)      ? ORDLU_INCONSISTENT
           : result.over_b <= CLEAR_SHARE ? ORDLU_OK
                                          : ORDLU_INACCURATE;
}

static ordlu_status judge_by_factors(const linear_system *system, const judging *work, matrix b,
                                     matrix x) {
    const range_test test = first_columns(work->test, b.cols);
    const matrix own_b = column_range(work->b, 0, b.cols);
    const matrix misses = column_range(work->misses, 0, b.cols);
    const matrix x_sizes = column_range(work->x_sizes, 0, b.cols);
    TYPED(copy)(b, own_b);

    /* The error of b alone settles most systems, and takes no pass over the magnitudes. */
    TYPED(copy)(misses, test.misses);
    TYPED(fill)(test.errors, 0);
    if (verdict_of(TYPED(test_range)(&system->core, test, own_b, NULL, QUICK_DRAWS)) == ORDLU_OK)
        return ORDLU_OK;
    estimate_row_sizes(system, work);
    /* The error of the terms comes first, so that |F| |G'| |x| cannot overflow. */
    TYPED(copy)(x, x_sizes);
    TYPED(take_sizes)(x_sizes, ERROR_OF_TERMS, ERROR_OF_UNDERFLOW, x_sizes);
    TYPED(multiply_by_factors)(system, SUM_SIZES, ERROR_OF_UNDERFLOW, x_sizes, test.errors);
    TYPED(copy)(misses, test.misses);
    return verdict_of(TYPED(test_range)(&system->core, test, own_b, work->row_sizes, MOST_DRAWS));
}

typedef struct {
    linear_system system;
    judging work; /* empty unless some equations are dependent */
    matrix b, x;
    int64_t width;
    int shares;
    atomic_int *status;
} solve_job;

/* Solves every so many panels. One inconsistent column spares the later ones the test. */
static void solve_share(const void *data, int64_t share, team crew) {
    const solve_job *job = data;
    linear_system own = job->system;
    const int64_t room = own.sweeps.cols / job->shares;
    own.crew = crew;
    own.sweeps = column_range(own.sweeps, share * room, (share + 1) * room);
    for (int64_t j = share * job->width; j < job->b.cols && *job->status >= ORDLU_OK;
         j += job->shares * job->width) {
        const int64_t end = min64(j + job->width, job->b.cols);
        const matrix b = column_range(job->b, j, end), x = column_range(job->x, j, end);
        const matrix misses = column_range(job->work.misses, 0, job->work.misses.rows ? b.cols : 0);
        (void)own.core.apply(&own.core, b, x, misses);
        ordlu_status status =
            is_all_finite(x) && is_all_finite(misses) ? ORDLU_OK : ORDLU_ERROR_OVERFLOW;
        if (status == ORDLU_OK && misses.cols > 0 && *job->status != ORDLU_INCONSISTENT)
            status = judge_by_factors(&own, &job->work, b, x);
        if (status != ORDLU_OK)
            *job->status = status;
    }
}

/* Where there are panels enough, each thread takes whole ones and waits for no other. The
 * arithmetic is the same either way. */
static ordlu_status solve_all(solve_job *job) {
    linear_system *system = &job->system;
    const bool has_dependent = system->core.rank < system->core.equations;
    const int64_t nrhs = job->b.cols, threads = ordlu_thread_count();
    const int64_t rounds = divide_up(nrhs, threads * PANEL_WIDTH);
    const bool keeps_all_busy = 8 * nrhs >= 7 * rounds * threads * PANEL_WIDTH;
    const bool is_band = system->factors->is_band;
    job->width = min64(nrhs, is_band ? BAND_PANEL_WIDTH : PANEL_WIDTH);
    job->shares = !has_dependent && !is_band && keeps_all_busy ? (int)threads : 1;

    void *memory = NULL;
    if (has_dependent) {
        arena measured = {NULL, 0};
        carve_judging(&measured, &system->core, job->width);
        if (!(memory = ordlu_allocate_large(bytes_needed(&measured))))
            return ordlu_fail_memory();
        job->work = carve_judging(&(arena){memory, 0}, &system->core, job->width);
    }
    const int64_t width = job->shares > 1 ? job->shares * (PANEL_WIDTH + 8) : job->width;
    *job->status = TYPED(open_system)(system, width);
    if (*job->status == ORDLU_OK) {
        if (job->shares > 1)
            TYPED(share_out)(system->crew, job->shares, solve_share, job);
        else
            solve_share(job, 0, system->crew);
        TYPED(close_system)(system);
    }
    free(memory);
    return *job->status;
}

ordlu_status TYPED(solve)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                          ordlu_transpose op, int64_t nrhs, const scalar *b, int64_t ldb, scalar *x,
                          int64_t ldx) {
    atomic_int verdict = ORDLU_OK;
    solve_job job = {.status = &verdict};
    ordlu_status status = TYPED(describe_system)(factors, lu, ldlu, op, &job.system);
    if (status != ORDLU_OK)
        return status;
    job.b = view(factors->layout, job.system.core.equations, nrhs, b, ldb);
    job.x = view(factors->layout, job.system.core.unknowns, nrhs, x, ldx);
    status = TYPED(check_input)("b", job.b);
    if (status == ORDLU_OK)
        status = TYPED(check_output)("x", job.x);
    if (status != ORDLU_OK || nrhs == 0)
        return status;
    status = solve_all(&job);
    return status == ORDLU_ERROR_OVERFLOW ? TYPED(fail_result)("x", job.x) : status;
}
