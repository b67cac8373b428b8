#include "solve/system.h"

#include <stdlib.h>

#include "base/error.h"
#include "solve/checks.h"
#include "solve/order.h"
#include "solve/triangular.h"

ordlu_status TYPED(describe_system)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                                    ordlu_transpose op, linear_system *system) {
    matrix packed;
    const ordlu_status status = TYPED(check_packed)(factors, lu, ldlu, &packed);
    if (status != ORDLU_OK)
        return status;
    if ((unsigned)op > ORDLU_CONJUGATE_TRANSPOSE)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "op is %d, which is no ordlu_transpose", (int)op);
    const int64_t rank = factors->rank;
    const operand l = {.kind = OPERAND_L, .stored = packed, .rows = packed.rows, .cols = rank};
    const operand u = {
        .kind = OPERAND_U, .stored = transposed(packed), .rows = packed.cols, .cols = rank};
    *system = (linear_system){.factors = factors,
                              .f = op == ORDLU_NO_TRANSPOSE ? l : u,
                              .g = op == ORDLU_NO_TRANSPOSE ? u : l,
                              .rank = rank,
                              .conjugated = op == ORDLU_CONJUGATE_TRANSPOSE};
    system->equations = system->f.rows;
    system->unknowns = system->g.rows;
    return ORDLU_OK;
}

/* Returns the caller's indices. */
static const int64_t *put_in_order(const ordlu_factors *factors, const int64_t *slots,
                                   int64_t *order, operand *factor) {
    const bool is_l = factor->kind == OPERAND_L;
    ordlu_list_in_order(factors, is_l, order);
    factor->row_order = has_moved(factors, is_l) ? slots : order;
    factor->column_order = slots;
    return order;
}

ordlu_status TYPED(open_system)(linear_system *system, int64_t columns, int panel_count) {
    const int64_t m = system->equations, n = system->unknowns, height = max64(1, max64(m, n));
    system->orders = malloc((size_t)height * (3 * sizeof(int64_t) + sizeof(scalar)));
    if (!system->orders)
        return ordlu_fail_memory();
    ordlu_status status = TYPED(open_panels)(&system->work, m, n, columns, panel_count);
    if (status == ORDLU_OK) {
        status = ordlu_begin_serial_blas(system->work.crew.threads, true, &system->lease);
        if (status != ORDLU_OK)
            TYPED(close_panels)(&system->work);
    }
    if (status != ORDLU_OK) {
        free(system->orders);
        return status;
    }
    system->work.crew.threads = system->lease.threads;
    int64_t *slots = system->orders;
    for (int64_t t = 0; t < height; t++)
        slots[t] = t < system->rank ? slot_of(system->factors, t) : t;
    system->equation_order = put_in_order(system->factors, slots, slots + height, &system->f);
    system->unknown_order = put_in_order(system->factors, slots, slots + 2 * height, &system->g);
    system->row_sizes = (void *)(slots + 3 * height);
    return ORDLU_OK;
}

void TYPED(close_system)(const linear_system *system) {
    ordlu_end_serial_blas(&system->lease);
    TYPED(close_panels)(&system->work);
    free(system->orders);
}

void TYPED(load_equations)(const linear_system *system, matrix from, matrix to) {
    TYPED(copy_rows)(to.rows, from, system->equation_order, to, NULL);
    for (int64_t i = 0; i < to.rows && system->scales; i++)
        for (int64_t j = 0; j < to.cols; j++)
            *at(to, i, j) *= system->scales[system->equation_order[i]];
}

void TYPED(store_unknowns)(const linear_system *system, matrix from, matrix to) {
    TYPED(copy_rows)(from.rows, from, NULL, to, system->unknown_order);
    for (int64_t i = from.rows; i < to.rows; i++)
        TYPED(fill)(block(to, system->unknown_order[i], 0, 1, to.cols), 0);
}

void TYPED(sweep_forward)(const linear_system *system, matrix y) {
    const matrix y1 = independent(system, y), y2 = dependent(system, y);
    TYPED(substitute)(system->work.crew, triangle_of(system->f), AS_IS, y1);
    const operand f2 = part(system->f, system->rank, 0, y2.rows, system->rank);
    TYPED(add_product)(system->work.crew, -1, f2, AS_IS, y1, y2);
}

void TYPED(sweep_backward)(const linear_system *system, matrix y) {
    TYPED(substitute)
    (system->work.crew, triangle_of(system->g), TRANSPOSED, independent(system, y));
}

void TYPED(apply_inverse)(const linear_system *system, matrix b, matrix y, matrix x) {
    y = with_rows(y, system->rank);
    TYPED(load_equations)(system, b, y);
    TYPED(sweep_forward)(system, y);
    TYPED(sweep_backward)(system, y);
    TYPED(store_unknowns)(system, independent(system, y), x);
}
