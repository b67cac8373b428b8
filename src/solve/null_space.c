#include "solve/checks.h"
#include "solve/order.h"
#include "solve/system.h"

/* [G1' G2'] [X1; I] = 0, for the dependent unknowns from `first` on. */
static void write_vectors(const linear_system *system, int64_t first, matrix basis) {
    const matrix x = panel(&system->work, 0, system->unknowns, basis.cols),
                 x1 = independent(system, x);
    const operand g2 = part(system->g, system->rank + first, 0, x.cols, system->rank);
    TYPED(gather_operand)(g2, false, transposed(x1));
    TYPED(sweep_backward)(system, x);
    for (int64_t i = 0; i < x.rows; i++)
        for (int64_t j = 0; j < x.cols; j++)
            *at(x, i, j) = i < x1.rows ? 0 - *at(x, i, j) : i == x1.rows + first + j;
    TYPED(conjugate_if)(system->conjugated, x);
    TYPED(store_unknowns)(system, x, basis);
}

ordlu_status TYPED(null_space)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                               ordlu_transpose op, scalar *basis, int64_t ldbasis) {
    linear_system system;
    ordlu_status status = TYPED(describe_system)(factors, lu, ldlu, op, &system);
    if (status != ORDLU_OK)
        return status;
    const int64_t nullity = system.unknowns - system.rank;
    const matrix vectors = view(factors->layout, system.unknowns, nullity, basis, ldbasis);
    status = TYPED(check_output)("basis", vectors);
    if (status != ORDLU_OK || nullity == 0)
        return status;
    status = TYPED(open_system)(&system, nullity, 1);
    if (status != ORDLU_OK)
        return status;
    for (int64_t j = 0; j < nullity; j += PANEL_WIDTH)
        write_vectors(&system, j, column_range(vectors, j, min64(j + PANEL_WIDTH, nullity)));
    TYPED(close_system)(&system);
    return TYPED(check_result)("basis", vectors);
}
