#include "solve/checks.h"
#include "solve/consistency.h"

/* `status` is that of the panels so far: one inconsistent column spares the others the test. */
static ordlu_status solve_panel(const linear_system *system, matrix b, matrix x,
                                ordlu_status status) {
    const matrix y = panel(system, PANEL_SOLUTION, b.rows, b.cols);
    TYPED(load_panel)(system, system->f, b, y);
    TYPED(sweep_forward)(system, y);
    TYPED(sweep_backward)(system, y);
    if (!is_all_finite(y))
        return ORDLU_ERROR_OVERFLOW;
    if (status == ORDLU_OK && system->rank < b.rows && !TYPED(is_consistent)(system, b, y))
        status = ORDLU_INCONSISTENT;

    const matrix solution = panel(system, PANEL_SOLUTION, x.rows, x.cols);
    TYPED(fill)(dependent(system, solution), 0);
    TYPED(store_panel)(system, system->g, solution, x);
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
    status =
        TYPED(open_system)(&system, nrhs, system.rank < system.equations ? SOLVE_PANEL_COUNT : 1);
    if (status != ORDLU_OK)
        return status;
    for (int64_t j = 0; j < nrhs && status >= ORDLU_OK; j += PANEL_WIDTH) {
        const int64_t end = min64(j + PANEL_WIDTH, nrhs);
        status = solve_panel(&system, column_range(right_side, j, end),
                             column_range(solution, j, end), status);
    }
    TYPED(close_system)(&system);
    return status == ORDLU_ERROR_OVERFLOW ? TYPED(fail_result)("x", solution) : status;
}
