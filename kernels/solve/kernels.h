/* Products of a matrix with one vector, which are bound by memory. An entry of y does not depend on
 * which other rows are in the call. */
#ifndef ORDLU_SOLVE_KERNELS_H
#define ORDLU_SOLVE_KERNELS_H

#include "base/block.h"

typedef enum {
    SUM_PLAIN, /* y -= A x */
    SUM_EXACT, /* the same in twice the precision, in which each number is its head plus its tail */
    SUM_SIZES  /* y += |A| x, in the real parts */
} sum_kind;

/* Contiguous. Only SUM_EXACT has tails. */
typedef struct {
    const scalar *x, *x_tail;
    scalar *y, *y_tail;
} sum_vectors;

typedef struct {
    /* A is in either layout. */
    void (*add_block)(sum_kind kind, const matrix *a, const sum_vectors *v);
    /* A is diagonal. */
    void (*add_diagonal)(sum_kind kind, const scalar *entries, int64_t count, const sum_vectors *v);
} sum_kernel_table;

extern const sum_kernel_table TYPED(sum_kernels_portable), TYPED(sum_kernels_avx2),
    TYPED(sum_kernels_avx512);

#endif
