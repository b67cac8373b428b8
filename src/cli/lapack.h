/* The BLAS and LAPACK routines of the fallback, by their Fortran symbols. Arrays are void pointers,
 * so that the four types of a routine share a signature. A size_t is the length of a string. */
#ifndef ORDLU_CLI_LAPACK_H
#define ORDLU_CLI_LAPACK_H

#include <ordlu.h>

typedef void gemm_routine(const char *transa, const char *transb, const ordlu_int *m,
                          const ordlu_int *n, const ordlu_int *k, const void *alpha, const void *a,
                          const ordlu_int *lda, const void *b, const ordlu_int *ldb,
                          const void *beta, void *c, const ordlu_int *ldc, size_t, size_t);
gemm_routine sgemm_, dgemm_, cgemm_, zgemm_;

typedef void getrf_routine(const ordlu_int *m, const ordlu_int *n, void *a, const ordlu_int *lda,
                           ordlu_int *ipiv, ordlu_int *info);
getrf_routine sgetrf_, dgetrf_, cgetrf_, zgetrf_;

typedef void getrs_routine(const char *trans, const ordlu_int *n, const ordlu_int *nrhs,
                           const void *a, const ordlu_int *lda, const ordlu_int *ipiv, void *b,
                           const ordlu_int *ldb, ordlu_int *info, size_t);
getrs_routine sgetrs_, dgetrs_, cgetrs_, zgetrs_;

/* `more_work` holds n integers for a real type, and 2n reals for a complex one. */
typedef void gecon_routine(const char *norm, const ordlu_int *n, const void *a,
                           const ordlu_int *lda, const void *anorm, void *rcond, void *work,
                           void *more_work, ordlu_int *info, size_t);
gecon_routine sgecon_, dgecon_, cgecon_, zgecon_;

#endif
