/* The BLAS on matrix views. Layouts may be mixed, so transposed() gives the transposed forms.
 * Call these between ordlu_begin_serial_blas and ordlu_end_serial_blas. */
#ifndef ORDLU_PLATFORM_BLAS_H
#define ORDLU_PLATFORM_BLAS_H

#include "base/matrix.h"

/* C += alpha A B */
void TYPED(blas_add_product)(scalar alpha, matrix a, matrix b, matrix c);

/* B = inverse(L) B, with L unit lower triangular. Other triangles are kept from the BLAS: it
 * multiplies by reciprocals, which overflow on subnormal pivots and lose exact cancellations. */
void TYPED(blas_solve_lower)(matrix l, matrix b);

#endif
