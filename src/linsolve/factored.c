#include "linsolve/factored.h"

#include <stdlib.h>

#include "base/error.h"

typedef struct {
    matrix to;
    const real *scales;
} copy_job;

static void copy_block(const void *data, matrix part, int64_t row, int64_t column) {
    const copy_job *job = data;
    const matrix target = block(job->to, row, column, part.rows, part.cols);
    if (!job->scales) {
        TYPED(copy)(part, target);
        return;
    }
    const matrix from = as_stored(part), to = as_stored(target);
    const real *scales = job->scales + row;
    for (int64_t k = 0; k < from.cols; k++)
        for (int64_t i = 0; i < from.rows; i++)
            *at(to, i, k) = *at(from, i, k) * scales[part.row_major ? k : i];
}

/* Leading rows that are nearly dependent can make a column look so. That cannot have happened
 * where none was passed over, and it does no harm where rows and columns are alike. They can also
 * lift the errors of the data above a threshold or a tolerance. */
static bool columns_ignore_row_order(const problem *p, const ordlu_factors *factors) {
    if (p->given.slack)
        return factors->is_hermitian;
    const matrix a = p->given.a;
    const int64_t rank = factors->rank;
    const bool none_passed_over = rank == min64(a.rows, a.cols) &&
                                  (rank == 0 || factors->independent_columns[rank - 1] == rank - 1);
    return none_passed_over || p->options.zero == ORDLU_ZERO_EXACT || factors->is_hermitian;
}

static ordlu_status solve_with(const problem *p, const real *scales, matrix lu, matrix x,
                               attempt *result) {
    linear_system system;
    ordlu_status status =
        TYPED(describe_system)(result->factors, lu.data, lu.stride, ORDLU_NO_TRANSPOSE, &system);
    if (status == ORDLU_OK)
        status = TYPED(open_system)(&system, x.cols, ITERATE_PANELS);
    if (status != ORDLU_OK)
        return status;
    system.scales = scales;
    status = TYPED(refine_system)(&system, &p->given, p->b, x, false, GOAL, &result->found);
    TYPED(close_system)(&system);
    return status;
}

static attempt factor_and_solve(problem *p, ordlu_way way, ordlu_zero zero, matrix x) {
    const bool pivots = way == ORDLU_WAY_PIVOTED;
    int64_t stride;
    void *memory = TYPED(allocate_copy)(p, sizeof(scalar), &stride);
    if (!memory)
        return new_attempt(way, ordlu_fail_memory());
    const matrix a = p->given.a;
    const matrix lu = view(p->layout, a.rows, a.cols, start_of_copy(memory), stride);
    /* Without pivoting, scaling would change nothing but the symmetry. */
    const copy_job copy = {lu, pivots ? p->scales : NULL};
    TYPED(visit_blocks)(p, &(block_visitor){copy_block, &copy});

    const ordlu_options options =
        TYPED(next_stage)(p, pivots ? ORDLU_FORM_PIVOTED : ORDLU_FORM_GENERAL, zero);
    attempt result = new_attempt(way, ORDLU_OK);
    result.status =
        TYPED(factor)(p->layout, a.rows, a.cols, lu.data, stride, &options, &result.factors);
    result.certain = ordlu_certain(result.factors);
    if (result.status == ORDLU_OK) {
        result.needs_confirming =
            !pivots && result.certain && !columns_ignore_row_order(p, result.factors);
        const bool is_trusted = pivots || (result.certain && !result.needs_confirming);
        result.status = is_trusted ? solve_with(p, copy.scales, lu, x, &result) : ORDLU_INACCURATE;
    }
    free(memory);
    return result;
}

attempt TYPED(solve_pivoted)(problem *p, ordlu_zero zero, matrix x) {
    attempt result = factor_and_solve(p, ORDLU_WAY_PIVOTED, zero, x);
    /* Even pivoting can meet growth, and poor factors can feign a contradiction. */
    if (result.status > ORDLU_OK && ordlu_growth(result.factors) > 1 / sqrt((double)UNIT_ROUNDOFF))
        result.status = ORDLU_INACCURATE;
    return result;
}

attempt TYPED(solve_in_order)(problem *p, matrix x) {
    attempt result = factor_and_solve(p, ORDLU_WAY_IN_ORDER, p->options.zero, x);
    /* The first independent equations may fit the others far worse than chosen ones would. */
    if (result.status == ORDLU_OK && !p->given.slack && ordlu_rank(result.factors) < p->b.rows &&
        result.found.misfit > CLOSE_FIT) {
        result.status = ORDLU_INACCURATE;
        result.needs_confirming = true;
    }
    return result;
}
