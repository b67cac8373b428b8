#include "linsolve/factored.h"

#include "base/error.h"
#include "solve/checks.h"
#include "solve/sizes.h"
#include "solve/system.h"

/* Notes what a tolerance dropped from a matrix whose pivots show it to be semidefinite. */
static void find_gram_slack(problem *p, const ordlu_factors *factors, band lu) {
    if (p->progress.options.zero != ORDLU_ZERO_RELATIVE || !factors->is_hermitian)
        return;
    for (int64_t t = 0; t < factors->rank; t++) {
        const ordlu_pivot pivot = factors->pivots[t];
        const int64_t row = factors->is_band ? pivot.row : slot_of(factors, t);
        if (pivot.row != pivot.column || !(real_part(*band_at(lu, row, pivot.column)) > 0))
            return;
    }
    double largest = 0;
    for (int64_t k = 0; k < factors->rows; k++)
        keep_larger(&largest, size_of(*band_at(p->given.a.entries, k, k)));
    p->allowed.dropped = factors->dropped * largest;
    p->allowed.tolerance = p->progress.options.threshold;
}

static ordlu_status factor_copy(problem *p, copy_of_a copy, ordlu_form form, ordlu_zero zero,
                                ordlu_factors **factors) {
    const ordlu_options options = options_for(p, form, zero);
    const band a = p->given.a.entries;
    if (!p->shape.is_band)
        return TYPED(factor)(p->shape.layout, a.rows, a.cols, copy.data, copy.stride, &options,
                             factors);
    /* A band has its terms even where they make no triangular LU. */
    const ordlu_status status =
        TYPED(factor_band)(ORDLU_COL_MAJOR, a.rows, a.cols, a.below, a.above, copy.data,
                           copy.stride, &options, factors);
    return status == ORDLU_NO_LU ? ORDLU_OK : status;
}

attempt TYPED(solve_in_form)(problem *p, ordlu_form form, ordlu_zero zero, matrix x) {
    attempt result = {.way = exchanges_rows(form) ? ORDLU_WAY_PIVOTED : ORDLU_WAY_IN_ORDER};
    /* Without pivoting, scaling would change nothing but the symmetry. A threshold or a tolerance
     * is about A as it is. */
    const bool scales = exchanges_rows(form) && !p->given.is_even && !p->allowed.of_columns;
    const copy_of_a copy = TYPED(copy_original)(p, false, scales);
    result.status =
        copy.memory ? factor_copy(p, copy, form, zero, &result.factors) : ordlu_fail_memory();
    linear_system system;
    if (result.status == ORDLU_OK)
        result.status = TYPED(describe_system)(result.factors, copy.data, copy.stride,
                                               ORDLU_NO_TRANSPOSE, &system);
    if (result.status == ORDLU_OK)
        result.status = TYPED(open_system)(&system, TYPED(judged_width)(&p->given, x.cols));
    if (result.status == ORDLU_OK) {
        system.row_scales = scales ? p->row_scales : NULL;
        system.column_scales = scales ? p->column_scales : NULL;
        if (system.factors->is_hermitian)
            p->hermitian_rank = system.core.rank;
        result.is_disputed = system.core.rank < p->hermitian_rank;
        find_gram_slack(p, system.factors, system.band.lu);
        TYPED(examine)(p, &system.core, x, &result);
        TYPED(close_system)(&system);
    }
    free(copy.memory);
    return result;
}
