/* The names of LAPACK, MKL and AOCL that libordlu_lapack answers to, for one scalar type. */
#ifndef ORDLU_LAPACK_NAMES_H
#define ORDLU_LAPACK_NAMES_H

#include "typed/typed.h"

#if defined(ORDLU_SCALAR_S)
#define CAPITAL_PREFIX S
#elif defined(ORDLU_SCALAR_D)
#define CAPITAL_PREFIX D
#elif defined(ORDLU_SCALAR_C)
#define CAPITAL_PREFIX C
#else
#define CAPITAL_PREFIX Z
#endif

#define LAPACK(name) PASTE(, SCALAR_PREFIX, name)
#define MKL(name) PASTE(mkl_, SCALAR_PREFIX, name)
#define LAPACKE(name) PASTE(LAPACKE_, SCALAR_PREFIX, name)
#define LAPACKE_MKL(name) PASTE(LAPACKE_mkl_, SCALAR_PREFIX, name)

/* Fortran compilers append an underscore. C code written against mkl.h leaves it off, or writes
 * capitals. X is applied to each spelling. */
#define SPELLINGS(X, maker, name, MAKER, NAME)                                                     \
    X(PASTE(maker, SCALAR_PREFIX, name##_))                                                        \
    X(PASTE(maker, SCALAR_PREFIX, name)) X(PASTE(MAKER, CAPITAL_PREFIX, NAME))

#define GETRF_NAMES(X) SPELLINGS(X, , getrf, , GETRF)
#define GETRF_PARAMETERS                                                                           \
    const ordlu_int *m, const ordlu_int *n, scalar *a, const ordlu_int *lda, ordlu_int *ipiv,      \
        ordlu_int *info

/* Those without "mkl" are AOCL's. */
#define GETRFNP_NAMES(X) SPELLINGS(X, mkl_, getrfnp, MKL_, GETRFNP) X(LAPACK(getrfnp_))
#define GETRFNP_PARAMETERS                                                                         \
    const ordlu_int *m, const ordlu_int *n, scalar *a, const ordlu_int *lda, ordlu_int *info

#define GETRFNPI_NAMES(X) SPELLINGS(X, mkl_, getrfnpi, MKL_, GETRFNPI) X(LAPACK(getrfnpi_))
#define GETRFNPI_PARAMETERS                                                                        \
    const ordlu_int *m, const ordlu_int *n, const ordlu_int *nfact, scalar *a,                     \
        const ordlu_int *lda, ordlu_int *info

#define FACTOR_BATCH_NAMES(X) SPELLINGS(X, , getrfnp_batch_strided, , GETRFNP_BATCH_STRIDED)
#define FACTOR_BATCH_PARAMETERS                                                                    \
    const ordlu_int *m, const ordlu_int *n, scalar *a, const ordlu_int *lda,                       \
        const ordlu_int *stride_a, const ordlu_int *count, ordlu_int *info

#define SOLVE_BATCH_NAMES(X) SPELLINGS(X, , getrsnp_batch_strided, , GETRSNP_BATCH_STRIDED)
#define SOLVE_BATCH_PARAMETERS                                                                     \
    const char *trans, const ordlu_int *n, const ordlu_int *nrhs, const scalar *a,                 \
        const ordlu_int *lda, const ordlu_int *stride_a, scalar *b, const ordlu_int *ldb,          \
        const ordlu_int *stride_b, const ordlu_int *count, ordlu_int *info

typedef void getrf_routine(GETRF_PARAMETERS);
typedef void getrfnp_routine(GETRFNP_PARAMETERS);
typedef void getrfnpi_routine(GETRFNPI_PARAMETERS);
typedef void factor_batch_routine(FACTOR_BATCH_PARAMETERS);
typedef void solve_batch_routine(SOLVE_BATCH_PARAMETERS);
typedef ordlu_int lapacke_getrf_routine(int layout, ordlu_int m, ordlu_int n, scalar *a,
                                        ordlu_int lda, ordlu_int *ipiv);
typedef ordlu_int lapacke_getrfnp_routine(int layout, ordlu_int m, ordlu_int n, scalar *a,
                                          ordlu_int lda);
typedef ordlu_int lapacke_getrfnpi_routine(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact,
                                           scalar *a, ordlu_int lda);

#define DECLARE_GETRF(name) ORDLU_API getrf_routine name;
#define DECLARE_GETRFNP(name) ORDLU_API getrfnp_routine name;
#define DECLARE_GETRFNPI(name) ORDLU_API getrfnpi_routine name;
#define DECLARE_FACTOR_BATCH(name) ORDLU_API factor_batch_routine name;
#define DECLARE_SOLVE_BATCH(name) ORDLU_API solve_batch_routine name;
GETRF_NAMES(DECLARE_GETRF)
GETRFNP_NAMES(DECLARE_GETRFNP)
GETRFNPI_NAMES(DECLARE_GETRFNPI)
FACTOR_BATCH_NAMES(DECLARE_FACTOR_BATCH)
SOLVE_BATCH_NAMES(DECLARE_SOLVE_BATCH)
ORDLU_API lapacke_getrf_routine LAPACKE(getrf), LAPACKE(getrf_work);
ORDLU_API lapacke_getrfnp_routine LAPACKE_MKL(getrfnp), LAPACKE_MKL(getrfnp_work);
ORDLU_API lapacke_getrfnpi_routine LAPACKE_MKL(getrfnpi), LAPACKE_MKL(getrfnpi_work);

/* Callers of these names use a positive info as an index: ?gesvx reads that many columns. So a
 * refusal, min(m, n) + k, becomes k, and only the NaN in the array tells it from a zero pivot. */
static inline ordlu_int within_matrix(ordlu_int info, ordlu_int m, ordlu_int n) {
    const ordlu_int diagonal = m < n ? m : n;
    return info > 0 && info > diagonal ? info - diagonal : info;
}

#endif
