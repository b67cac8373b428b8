/* The names of LAPACK and MKL that libordlu_lapack answers to, for one scalar type. */
#ifndef ORDLU_LAPACK_NAMES_H
#define ORDLU_LAPACK_NAMES_H

#include "typed/typed.h"

#define LAPACK(name) PASTE(, SCALAR_PREFIX, name)
#define MKL(name) PASTE(mkl_, SCALAR_PREFIX, name)
#define LAPACKE_MKL(name) PASTE(LAPACKE_mkl_, SCALAR_PREFIX, name)

typedef void getrf_routine(const ordlu_int *m, const ordlu_int *n, scalar *a, const ordlu_int *lda,
                           ordlu_int *ipiv, ordlu_int *info);
typedef void getrfnp_routine(const ordlu_int *m, const ordlu_int *n, scalar *a,
                             const ordlu_int *lda, ordlu_int *info);
typedef void getrfnpi_routine(const ordlu_int *m, const ordlu_int *n, const ordlu_int *nfact,
                              scalar *a, const ordlu_int *lda, ordlu_int *info);
typedef ordlu_int lapacke_getrfnp_routine(int layout, ordlu_int m, ordlu_int n, scalar *a,
                                          ordlu_int lda);
typedef ordlu_int lapacke_getrfnpi_routine(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact,
                                           scalar *a, ordlu_int lda);

/* Fortran compilers append the underscore; C code written against mkl.h leaves it off. */
ORDLU_API getrf_routine LAPACK(getrf_), LAPACK(getrf);
ORDLU_API getrfnp_routine MKL(getrfnp_), MKL(getrfnp);
ORDLU_API getrfnpi_routine MKL(getrfnpi_), MKL(getrfnpi);
ORDLU_API lapacke_getrfnp_routine LAPACKE_MKL(getrfnp), LAPACKE_MKL(getrfnp_work);
ORDLU_API lapacke_getrfnpi_routine LAPACKE_MKL(getrfnpi), LAPACKE_MKL(getrfnpi_work);

/* Callers of these names use a positive info as an index: ?gesvx reads that many columns. So a
 * refusal, min(m, n) + k, becomes k, and only the NaN in the array tells it from a zero pivot. */
static inline ordlu_int within_matrix(ordlu_int info, ordlu_int m, ordlu_int n) {
    const ordlu_int diagonal = m < n ? m : n;
    return info > 0 && info > diagonal ? info - diagonal : info;
}

#endif
