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

/* Right-hand sides go through in panels of this many, which bounds the memory. */
enum { PANEL_WIDTH = 256 };

typedef struct {
    const ordlu_factors *factors;
    operand f, g;
    int64_t equations, unknowns, rank;
    bool conjugated;

    team crew;
    int64_t *orders;
    scalar *panels, *row_sizes; /* the latter has one entry for each equation */
    int64_t panel_stride, panel_size;
    blas_lease lease;
} linear_system;

/* Checks the arguments that every solver shares, and sets the sizes. It acquires nothing. */
ordlu_status TYPED(describe_system)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                                    ordlu_transpose op, linear_system *system);

/* Acquires all that the work needs: `panel_count` panels for `columns` right-hand sides, threads
 * and the serial BLAS. After ORDLU_OK, and only then, close the system. */
ordlu_status TYPED(open_system)(linear_system *system, int64_t columns, int panel_count);
void TYPED(close_system)(const linear_system *system);

/* Working memory: row-major, with as many rows as there are equations or unknowns at most. */
static inline matrix panel(const linear_system *system, int number, int64_t rows, int64_t cols) {
    return (matrix){system->panels + number * system->panel_size, rows, cols, system->panel_stride,
                    true};
}

static inline matrix independent(const linear_system *system, matrix a) {
    return row_range(a, 0, system->rank);
}

static inline matrix dependent(const linear_system *system, matrix a) {
    return row_range(a, system->rank, a.rows);
}

static inline operand triangle_of(operand factor) {
    return part(factor, 0, 0, factor.cols, factor.cols);
}

/* Between the caller's array and a panel whose rows are in the order of `factor`. */
void TYPED(load_panel)(const linear_system *system, operand factor, matrix from, matrix to);
void TYPED(store_panel)(const linear_system *system, operand factor, matrix from, matrix to);

/* Y1 = inverse(F1) Y1, then Y2 -= F2 Y1: what each dependent equation misses by. Y may have the
 * independent rows only. */
void TYPED(sweep_forward)(const linear_system *system, matrix y);

/* Y1 = inverse(G1') Y1 */
void TYPED(sweep_backward)(const linear_system *system, matrix y);

#endif
