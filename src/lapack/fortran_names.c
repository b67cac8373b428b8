/* ?getrf, and MKL's and AOCL's ?getrfnp and ?getrfnpi, with Fortran's conventions. */
#include "lapack/fortran_errors.h"
#include "lapack/names.h"

static void getrf(GETRF_PARAMETERS) {
    const ordlu_int outcome = TYPED(getrf)(ORDLU_COL_MAJOR, *m, *n, a, *lda, ipiv);
    if (outcome == ORDLU_INFO_MEMORY)
        for (ordlu_int i = 0; i < *m && i < *n; i++)
            ipiv[i] = i + 1;
    *info = TYPED(fortran_info)("?GETRF", outcome, *m, *n, a, *lda);
}

static void getrfnp(GETRFNP_PARAMETERS) {
    const ordlu_int outcome = TYPED(getrfnp)(ORDLU_COL_MAJOR, *m, *n, a, *lda);
    *info = TYPED(fortran_info)("?GETRFNP", outcome, *m, *n, a, *lda);
}

static void getrfnpi(GETRFNPI_PARAMETERS) {
    const ordlu_int outcome = TYPED(getrfnpi)(ORDLU_COL_MAJOR, *m, *n, *nfact, a, *lda);
    *info = TYPED(fortran_info)("?GETRFNPI", outcome, *m, *n, a, *lda);
}

#define AS_GETRF(name)                                                                             \
    void name(GETRF_PARAMETERS) {                                                                  \
        getrf(m, n, a, lda, ipiv, info);                                                           \
    }
#define AS_GETRFNP(name)                                                                           \
    void name(GETRFNP_PARAMETERS) {                                                                \
        getrfnp(m, n, a, lda, info);                                                               \
    }
#define AS_GETRFNPI(name)                                                                          \
    void name(GETRFNPI_PARAMETERS) {                                                               \
        getrfnpi(m, n, nfact, a, lda, info);                                                       \
    }
GETRF_NAMES(AS_GETRF)
GETRFNP_NAMES(AS_GETRFNP)
GETRFNPI_NAMES(AS_GETRFNPI)
