/* ?getrf, mkl_?getrfnp and mkl_?getrfnpi, with Fortran's conventions. */
#include <math.h>
#include <string.h>

#include "lapack/names.h"

/* The error handler of the BLAS, which a program may replace. */
void xerbla_(const char *routine, const ordlu_int *argument, size_t routine_length);

/* `routine` has "?" for the scalar type. */
static void report_bad_argument(const char *routine, ordlu_int argument) {
    char name[sizeof "?GETRFNPI"];
    const size_t length = strlen(routine);
    memcpy(name, routine, length + 1);
    name[0] = (REALS == 1 ? "SD" : "CZ")[sizeof(real) == sizeof(double)];
    xerbla_(name, &argument, length);
}

/* LAPACK's own routine cannot run out of memory, so its callers do not look for that. */
static void poison(ordlu_int m, ordlu_int n, scalar *a, ordlu_int lda) {
    for (int64_t j = 0; j < n; j++)
        for (int64_t i = 0; i < (int64_t)m * REALS; i++)
            ((real *)(a + j * lda))[i] = NAN;
}

static ordlu_int fortran_info(const char *routine, ordlu_int info, ordlu_int m, ordlu_int n,
                              scalar *a, ordlu_int lda) {
    if (info == ORDLU_INFO_MEMORY) {
        poison(m, n, a, lda);
        return info;
    }
    if (info >= 0)
        return within_matrix(info, m, n);
    const ordlu_int argument = -info - 1; /* there is no layout argument */
    report_bad_argument(routine, argument);
    return -argument;
}

void LAPACK(getrf_)(const ordlu_int *m, const ordlu_int *n, scalar *a, const ordlu_int *lda,
                    ordlu_int *ipiv, ordlu_int *info) {
    const ordlu_int outcome = TYPED(getrf)(ORDLU_COL_MAJOR, *m, *n, a, *lda, ipiv);
    if (outcome == ORDLU_INFO_MEMORY)
        for (ordlu_int i = 0; i < *m && i < *n; i++)
            ipiv[i] = i + 1;
    *info = fortran_info("?GETRF", outcome, *m, *n, a, *lda);
}

void MKL(getrfnp_)(const ordlu_int *m, const ordlu_int *n, scalar *a, const ordlu_int *lda,
                   ordlu_int *info) {
    const ordlu_int outcome = TYPED(getrfnp)(ORDLU_COL_MAJOR, *m, *n, a, *lda);
    *info = fortran_info("?GETRFNP", outcome, *m, *n, a, *lda);
}

void MKL(getrfnpi_)(const ordlu_int *m, const ordlu_int *n, const ordlu_int *nfact, scalar *a,
                    const ordlu_int *lda, ordlu_int *info) {
    const ordlu_int outcome = TYPED(getrfnpi)(ORDLU_COL_MAJOR, *m, *n, *nfact, a, *lda);
    *info = fortran_info("?GETRFNPI", outcome, *m, *n, a, *lda);
}

void LAPACK(getrf)(const ordlu_int *m, const ordlu_int *n, scalar *a, const ordlu_int *lda,
                   ordlu_int *ipiv, ordlu_int *info) {
    LAPACK(getrf_)(m, n, a, lda, ipiv, info);
}

void MKL(getrfnp)(const ordlu_int *m, const ordlu_int *n, scalar *a, const ordlu_int *lda,
                  ordlu_int *info) {
    MKL(getrfnp_)(m, n, a, lda, info);
}

void MKL(getrfnpi)(const ordlu_int *m, const ordlu_int *n, const ordlu_int *nfact, scalar *a,
                   const ordlu_int *lda, ordlu_int *info) {
    MKL(getrfnpi_)(m, n, nfact, a, lda, info);
}
