/* The BLAS on matrix views. Layouts may be mixed, so transposed() gives the transposed forms.
 * Call these between ordlu_begin_serial_blas and ordlu_end_serial_blas. */
#ifndef ORDLU_BLAS_H
#define ORDLU_BLAS_H

#include "matrix.h"

/* C = alpha A B + beta C */
void TYPED(blas_gemm)(scalar alpha, matrix a, matrix b, scalar beta, matrix c);

typedef enum { UNIT_LOWER, LOWER, UNIT_UPPER, UPPER } triangle;

/* B = inverse(T) B, reading only that triangle of T. The BLAS multiplies by reciprocals of the
 * diagonal, which overflow where it is subnormal. */
void TYPED(blas_trsm)(triangle shape, matrix t, matrix b);

#endif
