#include "linsolve/mixed.h"

#include "base/error.h"
#include "solve/sizes.h"

#if IS_COMPLEX
typedef ordlu_complex_float single;
#define SINGLE(name) ordlu_c##name
#else
typedef float single;
#define SINGLE(name) ordlu_s##name
#endif

/* Below this order, or with more right-hand sides, refinement costs more than the factors save. */
enum { LEAST_ORDER = 400, ORDER_PER_RIGHT_SIDE = 128, MOST_RIGHT_SIDES = 64 };

/* So many columns show most matrices that are too ill-conditioned, at a small part of the cost. */
enum { SCOUTED_COLUMNS = 32 };

/* A norm within this factor of 1 leaves single precision room for the elimination. */
#define SAFE_SIZE 0x1p40

/* Always factored as column-major, which is the faster layout. */
typedef struct {
    inverse core;       /* first, so that its address is that of the whole */
    ordlu_transpose op; /* that makes it A */
    copy_of_a copy;
    const real *row_scales, *column_scales; /* or NULL */
    ordlu_factors *factors;
    single *b, *x;
} single_factors;

/* Each column is brought near 1, since residuals soon leave the range of single precision. */
static ordlu_status apply_in_single(const inverse *core, matrix b, matrix x, matrix misses) {
    (void)misses;
    const single_factors *s = (const single_factors *)core;
    const int64_t n = core->rank;
    double units[MOST_RIGHT_SIDES];
    for (int64_t j = 0; j < b.cols; j++) {
        scalar *scaled = column_of(x, j);
        for (int64_t i = 0; i < n; i++)
            scaled[i] = column_of(b, j)[i] * (s->row_scales ? s->row_scales[i] : 1);
        const double norm = TYPED(weighted_norm)(scaled, NULL, n);
        const double scale = scale_for(norm);
        units[j] = isfinite(norm) ? 1 / scale : NAN;
        for (int64_t i = 0; i < n; i++)
            s->b[i + j * n] = isfinite(norm) ? (single)(scaled[i] * scale) : 0;
    }
    const ordlu_status status =
        SINGLE(solve)(s->factors, s->copy.data, s->copy.stride, s->op, b.cols, s->b, n, s->x, n);
    for (int64_t j = 0; j < b.cols; j++)
        for (int64_t i = 0; i < n; i++)
            column_of(x, j)[i] =
                (scalar)s->x[i + j * n] * units[j] * (s->column_scales ? s->column_scales[i] : 1);
    /* An overflow leaves NaN, which the judge sees. */
    return status == ORDLU_ERROR_MEMORY ? status : ORDLU_OK;
}

/* Laplacians and generators are singular, and each diagonal entry balances the rest of its row. */
static bool is_balanced(const original *given) {
    const matrix a = given->a.whole;
    for (int64_t i = 0; i < a.rows; i += a.rows / SCOUTED_COLUMNS) {
        double sum = 0;
        for (int64_t j = 0; j < a.cols; j++)
            sum += size_of(*at(a, i, j));
        if (!(fabs(2 * size_of(*at(a, i, i)) - sum) <= FLT_EPSILON * sum))
            return false;
    }
    return true;
}

static bool suits_single(const problem *p) {
    const int64_t n = p->shape.cols;
    const ordlu_options *options = &p->progress.options;
    return p->shape.rows == n && n >= LEAST_ORDER && !exchanges_rows(options->form) &&
           p->b.cols <= min64(n / ORDER_PER_RIGHT_SIDE, MOST_RIGHT_SIDES) &&
           (options->zero == ORDLU_ZERO_AUTO || options->zero == ORDLU_ZERO_STRICT) &&
           !is_balanced(&p->given);
}

/* Leaves the factors NULL where the leading columns are nearly dependent, or a pivot is 0. */
static ordlu_status factor_copy(problem *p, single_factors *s, bool pivots) {
    const int64_t n = s->core.rank, stride = s->copy.stride;
    ordlu_options options = ORDLU_OPTIONS_INIT;
    options.form = ORDLU_FORM_PIVOTED;
    ordlu_factors *found;
    ordlu_status status = SINGLE(analyze)(ORDLU_COL_MAJOR, n, SCOUTED_COLUMNS, s->copy.data, stride,
                                          &options, &found);
    const bool is_clear = ordlu_rank(found) == SCOUTED_COLUMNS && ordlu_certain(found);
    ordlu_free(found);
    if (!is_clear)
        return status;
    options = options_for(p, pivots ? ORDLU_FORM_PIVOTED : ORDLU_FORM_GENERAL, ORDLU_ZERO_STRICT);
    if (pivots || options.progress)
        return SINGLE(factor)(ORDLU_COL_MAJOR, n, n, s->copy.data, stride, &options, &s->factors);

    /* Refinement is the judge here, so the estimate of the noise can be spared. */
    const ordlu_int order = (ordlu_int)n;
    const ordlu_int info =
        SINGLE(getrfnp)(ORDLU_COL_MAJOR, order, order, s->copy.data, (ordlu_int)stride);
    if (info != 0)
        return info == ORDLU_INFO_MEMORY ? ordlu_fail_memory() : ORDLU_OK;
    s->factors = ordlu_new_factors(ORDLU_COL_MAJOR, n, n, ORDLU_FORM_UNIT_LOWER);
    if (!s->factors)
        return ordlu_fail_memory();
    ordlu_record_diagonal(s->factors);
    s->factors->scalar_letter = IS_COMPLEX ? 'c' : 's';
    return ORDLU_OK;
}

attempt TYPED(solve_in_single)(problem *p, bool pivots, matrix x) {
    attempt result = {.way = ORDLU_WAY_SINGLE, .doubt = INFINITY};
    if (!suits_single(p))
        return result;
    const int64_t n = x.rows, entries = n * TYPED(judged_width)(&p->given, x.cols);
    const double norm = p->given.norm;
    const bool scales = !p->given.is_even || !(1 / SAFE_SIZE <= norm && norm <= SAFE_SIZE);
    single_factors s = {.core = {n, n, n, .apply = apply_in_single},
                        .op = p->given.a.whole.row_major ? ORDLU_TRANSPOSE : ORDLU_NO_TRANSPOSE,
                        .copy = TYPED(copy_original)(p, true, scales),
                        .row_scales = scales ? p->row_scales : NULL,
                        .column_scales = scales ? p->column_scales : NULL,
                        .b = malloc((size_t)(2 * entries) * sizeof(single))};
    result.status = s.copy.memory && s.b ? factor_copy(p, &s, pivots) : ordlu_fail_memory();
    result.factors = s.factors;
    if (result.status == ORDLU_OK && ordlu_rank(s.factors) == n) {
        s.x = s.b + entries;
        TYPED(examine)(p, &s.core, x, &result);
    }
    free(s.copy.memory);
    free(s.b);
    return result;
}
