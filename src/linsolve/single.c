#include "linsolve/single.h"

#include <stdlib.h>

#include "base/error.h"
#include "solve/consistency.h"
#include "solve/sizes.h"

#if IS_COMPLEX
typedef ordlu_complex_float single;
#define SINGLE(name) ordlu_c##name
#else
typedef float single;
#define SINGLE(name) ordlu_s##name
#endif

/* Below this order, or with more right-hand sides, refinement costs more than the factors save. */
enum { LEAST_ORDER = 400, ORDER_PER_RIGHT_SIDE = 128 };

/* So many columns show most matrices that are too ill-conditioned, at a small part of the cost. */
enum { SCOUTED_COLUMNS = 32 };

/* Row sizes within this factor of 1 leave single precision room for the elimination. */
#define SAFE_SIZE 0x1p40

/* A result that loses more of b than this, to its residual or to rounding, is left to double. */
#define MOST_LOST 0x1p-23

/* The share of a row's size by which its diagonal must dominate to prove anything. */
#define DOMINANCE_MARGIN 0x1p-20

/* Always factored as column-major, which is the faster layout. */
typedef struct {
    ordlu_transpose op; /* that makes it A */
    single *data;
    int64_t stride;
    const real *scales; /* of the rows, or NULL */
    ordlu_factors *factors;
} single_copy;

bool TYPED(suits_single)(const problem *p) {
    const int64_t n = p->given.a.cols;
    return p->given.a.rows == n && n >= LEAST_ORDER &&
           p->b.cols <= min64(n / ORDER_PER_RIGHT_SIDE, PANEL_WIDTH - 1) &&
           (p->options.zero == ORDLU_ZERO_AUTO || p->options.zero == ORDLU_ZERO_STRICT);
}

static void round_block(const void *data, matrix part, int64_t row, int64_t column) {
    const single_copy *copy = data;
    const matrix from = as_stored(part);
    single *corner =
        copy->data + (part.row_major ? row * copy->stride + column : row + column * copy->stride);
    for (int64_t k = 0; k < from.cols; k++) {
        const scalar *source = at(from, 0, k);
        single *target = corner + k * copy->stride;
        if (copy->scales)
            for (int64_t i = 0; i < from.rows; i++)
                target[i] = (single)(source[i] * copy->scales[row + (part.row_major ? k : i)]);
        else
            for (int64_t i = 0; i < from.rows; i++)
                target[i] = (single)source[i];
    }
}

static double scale_of_row(const single_copy *copy, int64_t i) {
    return copy->scales ? copy->scales[i] : 1;
}

/* Each column is brought near 1, since residuals soon leave the range of single precision. */
static ordlu_status invert_in_single(const iterate *current) {
    const single_copy *copy = current->inverse;
    const matrix r = current->residual;
    for (int64_t i = 0; i < r.rows && copy->scales; i++)
        for (int64_t j = 0; j < r.cols; j++)
            *at(r, i, j) *= copy->scales[i];
    double norms[PANEL_WIDTH];
    TYPED(measure_columns)(r, norms);

    single *b = (void *)current->spare.data, *x = b + r.rows * r.cols;
    for (int64_t j = 0; j < r.cols; j++)
        for (int64_t i = 0; i < r.rows; i++)
            b[i + j * r.rows] = norms[j] == 0 ? 0 : (single)(*at(r, i, j) / norms[j]);
    const ordlu_status status = SINGLE(solve)(copy->factors, copy->data, copy->stride, copy->op,
                                              r.cols, b, r.rows, x, r.rows);
    for (int64_t j = 0; j < r.cols && status == ORDLU_OK; j++)
        for (int64_t i = 0; i < r.rows; i++)
            *at(r, i, j) = (scalar)x[i + j * r.rows] * norms[j];
    return status;
}

/* Counts the rows whose diagonal entry exceeds the sum of the others, and those where they tie. */
static void count_dominance(const original *given, int64_t *dominant, int64_t *tied) {
    *dominant = *tied = 0;
    for (int64_t i = 0; i < given->a.rows; i++) {
        const double size = real_part(given->row_sizes[i]) * row_divisor(given->a);
        const double lead = 2 * size_of(*at(given->a, i, i)) - size;
        *dominant += lead > DOMINANCE_MARGIN * size;
        *tied += fabs(lead) <= DOMINANCE_MARGIN * size;
    }
}

static bool is_in_range(const original *given, const single_copy *copy) {
    for (int64_t i = 0; i < given->a.rows; i++) {
        const double size = real_part(given->row_sizes[i]) * scale_of_row(copy, i);
        if (!(size >= 1 / SAFE_SIZE && size <= SAFE_SIZE))
            return false;
    }
    return true;
}

static ordlu_status factor_copy(problem *p, single_copy *copy, bool pivots) {
    const int64_t n = p->given.a.cols;
    const ordlu_options options =
        TYPED(next_stage)(p, pivots ? ORDLU_FORM_PIVOTED : ORDLU_FORM_GENERAL, ORDLU_ZERO_STRICT);
    if (pivots || options.progress)
        return SINGLE(factor)(ORDLU_COL_MAJOR, n, n, copy->data, copy->stride, &options,
                              &copy->factors);

    /* Refinement is the judge here, so the estimate of the noise can be spared. */
    const ordlu_int order = (ordlu_int)n;
    const ordlu_int info =
        SINGLE(getrfnp)(ORDLU_COL_MAJOR, order, order, copy->data, (ordlu_int)copy->stride);
    if (info != 0)
        return info == ORDLU_INFO_MEMORY ? ordlu_fail_memory() : ORDLU_INACCURATE;
    copy->factors = ordlu_new_factors(ORDLU_COL_MAJOR, n, n, ORDLU_FORM_UNIT_LOWER);
    if (!copy->factors)
        return ordlu_fail_memory();
    ordlu_record_diagonal(copy->factors);
    copy->factors->scalar_letter = IS_COMPLEX ? 'c' : 's';
    return ORDLU_OK;
}

static ordlu_status scout_columns(const single_copy *copy, int64_t n) {
    ordlu_options options = ORDLU_OPTIONS_INIT;
    options.form = ORDLU_FORM_PIVOTED;
    ordlu_factors *found;
    const ordlu_status status = SINGLE(analyze)(ORDLU_COL_MAJOR, n, SCOUTED_COLUMNS, copy->data,
                                                copy->stride, &options, &found);
    const bool is_clear = ordlu_rank(found) == SCOUTED_COLUMNS && ordlu_certain(found);
    ordlu_free(found);
    return status == ORDLU_OK && !is_clear ? ORDLU_INACCURATE : status;
}

static bool is_beyond_doubt(const iterate *current) {
    double misses[PANEL_WIDTH];
    TYPED(measure_levels)
    (current->residual, current->given->row_sizes, NULL, current->rank, misses);
    for (int64_t j = 0; j < current->x.cols; j++)
        if (!(current->componentwise[j] <= rounding_level(current->given->a) &&
              current->normwise[j] <= 2 * GOAL && misses[j] <= MOST_LOST * current->levels[j] &&
              current->condition[j] * UNIT_ROUNDOFF <= MOST_LOST))
            return false;
    return true;
}

/* A singular matrix solves a consistent b as well as any other. It cannot solve a random one, so
 * that goes along where `probes`. */
static ordlu_status refine_from_single(const problem *p, const single_copy *copy, bool probes,
                                       matrix x, findings *found) {
    const int64_t n = x.rows, width = x.cols + probes;
    panel_set work;
    ordlu_status status = TYPED(open_panels)(&work, n, n, width, ITERATE_PANELS);
    if (status != ORDLU_OK)
        return status;
    iterate current = {.given = &p->given, .rank = n, .invert = invert_in_single, .inverse = copy};
    TYPED(place_iterate)(&current, &work, width);
    TYPED(copy)(p->b, column_range(current.b, 0, x.cols));
    const matrix row_sizes = vector_at(p->given.row_sizes, n);
    if (probes)
        TYPED(draw_errors)(0, row_sizes, column_range(current.b, x.cols, width));

    status = TYPED(improve)(&current, false, GOAL);
    if (status == ORDLU_OK && !is_beyond_doubt(&current))
        status = ORDLU_INACCURATE;
    if (status == ORDLU_OK) {
        TYPED(copy)(column_range(current.x, 0, x.cols), x);
        for (int64_t j = 0; j < x.cols; j++) {
            found->backward_error = fmax(found->backward_error, current.normwise[j]);
            found->condition = fmax(found->condition, current.condition[j]);
        }
    }
    TYPED(close_panels)(&work);
    return status;
}

static ordlu_status factor_and_refine(problem *p, single_copy *copy, bool pivots, matrix x,
                                      findings *found) {
    const int64_t n = x.rows;
    int64_t dominant, tied;
    count_dominance(&p->given, &dominant, &tied);
    /* Laplacians and generators, which are singular. */
    if (tied == n)
        return ORDLU_INACCURATE;
    if (p->scales && (pivots || !is_in_range(&p->given, copy))) {
        copy->scales = p->scales;
        TYPED(visit_blocks)(p, &(block_visitor){round_block, copy});
    }
    if (!is_in_range(&p->given, copy))
        return ORDLU_INACCURATE;

    ordlu_status status = dominant == n ? ORDLU_OK : scout_columns(copy, n);
    if (status == ORDLU_OK)
        status = factor_copy(p, copy, pivots);
    if (status == ORDLU_OK)
        status = ordlu_rank(copy->factors) == n
                     ? refine_from_single(p, copy, dominant < n, x, found)
                     : ORDLU_INACCURATE;
    const bool stands =
        status == ORDLU_OK || status == ORDLU_ERROR_MEMORY || status == ORDLU_ERROR_CANCELLED;
    return stands ? status : ORDLU_INACCURATE;
}

attempt TYPED(solve_in_single)(problem *p, bool pivots, matrix x) {
    single_copy copy = {.op = p->given.a.row_major ? ORDLU_TRANSPOSE : ORDLU_NO_TRANSPOSE};
    void *memory = TYPED(allocate_copy)(p, sizeof(single), &copy.stride);
    if (!memory)
        return new_attempt(ORDLU_WAY_SINGLE, ordlu_fail_memory());
    copy.data = start_of_copy(memory);
    attempt result = new_attempt(ORDLU_WAY_SINGLE,
                                 TYPED(survey_problem)(p, &(block_visitor){round_block, &copy}));
    if (result.status == ORDLU_OK)
        result.status = factor_and_refine(p, &copy, pivots, x, &result.found);
    result.factors = copy.factors;
    result.certain = true;
    free(memory);
    return result;
}
