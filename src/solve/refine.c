#include "solve/refine.h"

#include <stdlib.h>

#include "base/error.h"
#include "solve/checks.h"
#include "solve/order.h"
#include "solve/verdict.h"

static ordlu_status invert_by_factors(const iterate *current) {
    const matrix correction = with_rows(current->residual, current->x.rows);
    TYPED(apply_inverse)(current->inverse, current->residual, current->spare, correction);
    return ORDLU_OK;
}

ordlu_status TYPED(refine_system)(const linear_system *system, const original *given, matrix b,
                                  matrix x, bool has_x, double goal, findings *found) {
    iterate current = {.given = given,
                       .equation_order = system->equation_order,
                       .rank = system->rank,
                       .invert = invert_by_factors,
                       .inverse = system};
    ordlu_status status = ORDLU_OK;
    for (int64_t first = 0; first < b.cols; first += PANEL_WIDTH) {
        const int64_t end = min64(first + PANEL_WIDTH, b.cols);
        TYPED(place_iterate)(&current, &system->work, end - first);
        TYPED(copy)(column_range(b, first, end), current.b);
        TYPED(conjugate_if)(system->conjugated, current.b);
        if (has_x) {
            TYPED(copy)(column_range(x, first, end), current.x);
            TYPED(conjugate_if)(system->conjugated, current.x);
        }
        const ordlu_status failure = TYPED(improve)(&current, has_x, goal);
        if (failure != ORDLU_OK)
            return failure;
        for (int64_t j = 0; j < end - first; j++) {
            if (!isfinite(current.normwise[j]))
                return ORDLU_ERROR_OVERFLOW;
            found->backward_error = fmax(found->backward_error, current.normwise[j]);
            found->misfit = fmax(found->misfit, current.misfit[j]);
            found->condition = fmax(found->condition, current.condition[j]);
        }
        TYPED(copy)(current.x, column_range(x, first, end));
        TYPED(conjugate_if)(system->conjugated, column_range(x, first, end));
        if (status == ORDLU_OK) {
            status = TYPED(judge_iterate)(system, &current, &found->worst);
            found->worst.column += status == ORDLU_INCONSISTENT ? first : 0;
        }
    }
    return status;
}

static ordlu_status refine_against(linear_system *system, matrix a, matrix b, matrix x,
                                   findings *found) {
    scalar *row_sizes = malloc((size_t)max64(1, a.rows) * sizeof *row_sizes);
    if (!row_sizes)
        return ordlu_fail_memory();
    ordlu_status status = TYPED(open_system)(system, b.cols, ITERATE_PANELS);
    if (status == ORDLU_OK) {
        TYPED(measure_rows)(&system->work, a, row_sizes, NULL);
        const original given = {a, row_sizes, row_sizes, NULL};
        status = TYPED(refine_system)(system, &given, b, x, true, 2 * UNIT_ROUNDOFF, found);
        TYPED(close_system)(system);
    }
    free(row_sizes);
    return status == ORDLU_ERROR_OVERFLOW
               ? ordlu_fail(status, "computing A x overflowed the scalar type")
               : status;
}

ordlu_status TYPED(refine)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                           const scalar *a, int64_t lda, ordlu_transpose op, int64_t nrhs,
                           const scalar *b, int64_t ldb, scalar *x, int64_t ldx,
                           double *backward_error) {
    linear_system system;
    ordlu_status status = TYPED(describe_system)(factors, lu, ldlu, op, &system);
    if (status != ORDLU_OK)
        return status;
    const matrix unfactored = view(factors->layout, factors->rows, factors->cols, a, lda);
    const matrix right_side = view(factors->layout, system.equations, nrhs, b, ldb);
    const matrix solution = view(factors->layout, system.unknowns, nrhs, x, ldx);
    status = TYPED(check_input)("a", unfactored);
    if (status == ORDLU_OK)
        status = TYPED(check_input)("b", right_side);
    if (status == ORDLU_OK)
        status = TYPED(check_input)("x", solution);
    findings found = NO_FINDINGS;
    if (status == ORDLU_OK && nrhs > 0)
        status =
            refine_against(&system, op == ORDLU_NO_TRANSPOSE ? unfactored : transposed(unfactored),
                           right_side, solution, &found);
    if (status >= ORDLU_OK && backward_error)
        *backward_error = found.backward_error;
    return status > ORDLU_OK ? ORDLU_INACCURATE : status;
}
