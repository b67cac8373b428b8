/* Packed factors as an inverse. op(A) = F G', where F and G are L and U', or U' and L, without
 * their unused slots.
 *
 * With equations and unknowns in the order of the pivots, F = [F1; F2] and G = [G1; G2], where F1
 * and G1 are lower triangular, for every form. The conjugate transpose is the transpose applied to
 * conjugated vectors. */
#ifndef ORDLU_SOLVE_SYSTEM_H
#define ORDLU_SOLVE_SYSTEM_H

#include "band_solve/sweeps.h"
#include "factors/factors.h"
#include "solve/inverse.h"
#include "solve/product.h"

typedef struct {
    inverse core; /* first, so that its address is the system's */
    const ordlu_factors *factors;
    bool transposing, conjugated;
    operand f, g;    /* of dense factors */
    band_terms band; /* of the others */
    /* NULL, or what the rows and columns of a dense A were multiplied by before it was factored */
    const real *row_scales, *column_scales;

    team crew;
    matrix sweeps; /* holds a panel in the order of the pivots */
    blas_lease lease;
    void *memory;
} linear_system;

/* Checks the arguments that every solver shares, and sets the sizes. It acquires nothing. */
ordlu_status TYPED(describe_system)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                                    ordlu_transpose op, linear_system *system);

/* Acquires memory for panels of up to `width` columns, threads and the serial BLAS. After ORDLU_OK,
 * and only then, close the system. */
ordlu_status TYPED(open_system)(linear_system *system, int64_t width);
void TYPED(close_system)(const linear_system *system);

/* The sums of that kind with the factors in turn, on the core's unknowns: L U X, or |L| |U| X. In
 * between, sizes are raised by `floor`. Both are panels, and X is overwritten. */
void TYPED(multiply_by_factors)(const linear_system *system, sum_kind kind, real floor, matrix x,
                                matrix y);

/* Null vectors, for the dependent unknowns from `first` on. */
void TYPED(find_null_vectors)(const linear_system *system, int64_t first, matrix basis);

#endif
