/* op(A) = F G', where F and G are L and U', or U' and L, without their unused slots.
 *
 * Equations and unknowns are put in the order of the pivots, with the dependent ones last. Then
 * F = [F1; F2] and G = [G1; G2], with F1 and G1 lower triangular, for every form. The conjugate
 * transpose is the transpose applied to conjugated vectors. */
#ifndef ORDLU_SOLVE_SYSTEM_H
#define ORDLU_SOLVE_SYSTEM_H

#include "factors/factors.h"
#include "platform/threads.h"
#include "solve/product.h"

typedef struct {
    const ordlu_factors *factors;
    operand f, g;
    int64_t equations, unknowns, rank;
    bool conjugated;
    /* NULL, or what each equation was multiplied by before it was factored */
    const real *scales;

    panel_set work;
    blas_lease lease;
    int64_t *orders;
    const int64_t *equation_order, *unknown_order; /* the caller's indices */
    scalar *row_sizes;                             /* one for each equation, in order */
} linear_system;

/* Checks the arguments that every solver shares, and sets the sizes. It acquires nothing. */
ordlu_status TYPED(describe_system)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                                    ordlu_transpose op, linear_system *system);

/* Acquires all that the work needs: `panel_count` panels for `columns` right-hand sides, threads
 * and the serial BLAS. After ORDLU_OK, and only then, close the system. */
ordlu_status TYPED(open_system)(linear_system *system, int64_t columns, int panel_count);
void TYPED(close_system)(const linear_system *system);

static inline matrix independent(const linear_system *system, matrix a) {
    return row_range(a, 0, system->rank);
}

static inline matrix dependent(const linear_system *system, matrix a) {
    return row_range(a, system->rank, a.rows);
}

static inline operand triangle_of(operand factor) {
    return part(factor, 0, 0, factor.cols, factor.cols);
}

/* From the caller's order to the system's order and scales, and back. Unknowns beyond the rows of
 * `from` are 0. */
void TYPED(load_equations)(const linear_system *system, matrix from, matrix to);
void TYPED(store_unknowns)(const linear_system *system, matrix from, matrix to);

/* Y1 = inverse(F1) Y1, then Y2 -= F2 Y1: what each dependent equation misses by. Y may have the
 * independent rows only. */
void TYPED(sweep_forward)(const linear_system *system, matrix y);

/* Y1 = inverse(G1') Y1 */
void TYPED(sweep_backward)(const linear_system *system, matrix y);

/* Solves the independent equations of `b` for `x`, both in the caller's order, by way of the
 * panel `y`. `x` may be `b`'s panel. */
void TYPED(apply_inverse)(const linear_system *system, matrix b, matrix y, matrix x);

#endif
