/* How the names with Fortran's conventions report a failure. In `routine`, "?" stands for the
 * scalar type. */
#ifndef ORDLU_LAPACK_FORTRAN_ERRORS_H
#define ORDLU_LAPACK_FORTRAN_ERRORS_H

#include "typed/typed.h"

/* Tells xerbla, and returns the info. */
ordlu_int TYPED(report_bad_argument)(const char *routine, ordlu_int argument);

/* The Fortran info for the return value of a factorization of the m x n matrix `a`. */
ordlu_int TYPED(fortran_info)(const char *routine, ordlu_int outcome, ordlu_int m, ordlu_int n,
                              scalar *a, ordlu_int lda);

#endif
