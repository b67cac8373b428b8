/* Block operations on views of either layout. Each picks between the kernels and the BLAS, by size
 * alone, so that results do not depend on the number of threads. */
#ifndef ORDLU_ARITHMETIC_ARITHMETIC_H
#define ORDLU_ARITHMETIC_ARITHMETIC_H

#include "base/matrix.h"
#include "kernels/kernels.h"

typedef struct {
    const kernel_table *kernels;
    int32_t modulus; /* a prime, where entries are residues; 0 for floating point */
    /* Unless 0, these stand in for the size of a result in choosing the kernel or the BLAS, so that
     * it is the same for every tile of a step, however the step is cut. */
    uint16_t usual_rows, usual_columns;
} arithmetic;

static inline arithmetic as_if_sized(arithmetic math, int64_t rows, int64_t cols) {
    math.usual_rows = (uint16_t)min64(rows, UINT16_MAX);
    math.usual_columns = (uint16_t)min64(cols, UINT16_MAX);
    return math;
}

const kernel_table *TYPED(active_kernels)(void);

/* C -= A B */
void TYPED(update)(arithmetic math, matrix a, matrix b, matrix c);

/* The same on and below the diagonal of C, which is no wider than tall. The rest is not touched. */
void TYPED(update_lower)(arithmetic math, matrix a, matrix b, matrix c);

/* B = inverse(L) B, with L unit lower triangular */
void TYPED(solve_lower)(arithmetic math, matrix l, matrix b);

/* B = B inverse(U), in floating point, where every diagonal entry of U is_ordinary */
void TYPED(solve_upper)(arithmetic math, matrix u, matrix b);

/* The same, and `mirror` receives the adjoint of B before its division by U's diagonal. */
void TYPED(solve_mirrored)(arithmetic math, matrix u, matrix b, matrix mirror);

/* Applies the terms in the unit lower trapezoid L to B: the rows beside L's triangle become rows of
 * U, and those below the Schur complement. */
void TYPED(apply_terms)(arithmetic math, matrix l, matrix b);

/* Divides a contiguous column by any nonzero pivot. */
void TYPED(divide)(arithmetic math, scalar *column, int64_t count, scalar pivot);

/* Copies the entries on and below the diagonal, in any layouts, and touches no others. `to` may be
 * the transpose of `from`. */
void TYPED(copy_lower)(arithmetic math, matrix from, matrix to, bool conjugating);

/* The kernel of that name, for either layout. Transpose `a` to go by rows. */
void TYPED(largest_by_column)(arithmetic math, matrix a, const scalar *weight, scalar *largest);

/* The largest_part of any entry. */
real TYPED(largest_entry)(arithmetic math, matrix a);

/* Where a recursion splits `size`: near the middle, on a multiple of the kernels' strips. */
static inline int64_t split_point(int64_t size) {
    return size > 32 ? round_up(size / 2, 16) : size > 8 ? round_up(size / 2, 8) : size / 2;
}

#endif
