/* LAPACKE_?getrf, LAPACKE_mkl_?getrfnp and LAPACKE_mkl_?getrfnpi. As throughout LAPACKE, the plain
 * forms refuse a matrix that holds NaN, and the _work forms do not look. */
#include <math.h>

#include "lapack/loader.h"
#include "lapack/names.h"

/* MKL returns this from all three routines, though `a` is the fifth argument of one. */
enum { INFO_NAN = -4 };

/* False for bad arguments, which the factorization reports. */
static bool holds_nan(int layout, ordlu_int m, ordlu_int n, const scalar *a, ordlu_int lda) {
    const bool by_rows = layout == ORDLU_ROW_MAJOR;
    const int64_t lines = by_rows ? m : n, length = by_rows ? n : m;
    if ((!by_rows && layout != ORDLU_COL_MAJOR) || !a || lda < length)
        return false;
    int found = 0;
    for (int64_t line = 0; line < lines; line++)
        for (int64_t i = 0; i < length * REALS; i++)
            found |= isnan(((const real *)(a + line * lda))[i]);
    return found;
}

ordlu_int LAPACKE(getrf_work)(int layout, ordlu_int m, ordlu_int n, scalar *a, ordlu_int lda,
                              ordlu_int *ipiv) {
    return within_matrix(TYPED(getrf)(layout, m, n, a, lda, ipiv), m, n);
}

ordlu_int LAPACKE(getrf)(int layout, ordlu_int m, ordlu_int n, scalar *a, ordlu_int lda,
                         ordlu_int *ipiv) {
    if (holds_nan(layout, m, n, a, lda) && ordlu_lapacke_checks_nan())
        return INFO_NAN;
    return LAPACKE(getrf_work)(layout, m, n, a, lda, ipiv);
}

ordlu_int LAPACKE_MKL(getrfnp_work)(int layout, ordlu_int m, ordlu_int n, scalar *a,
                                    ordlu_int lda) {
    return within_matrix(TYPED(getrfnp)(layout, m, n, a, lda), m, n);
}

ordlu_int LAPACKE_MKL(getrfnpi_work)(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact,
                                     scalar *a, ordlu_int lda) {
    return within_matrix(TYPED(getrfnpi)(layout, m, n, nfact, a, lda), m, n);
}

ordlu_int LAPACKE_MKL(getrfnp)(int layout, ordlu_int m, ordlu_int n, scalar *a, ordlu_int lda) {
    if (holds_nan(layout, m, n, a, lda))
        return INFO_NAN;
    return LAPACKE_MKL(getrfnp_work)(layout, m, n, a, lda);
}

ordlu_int LAPACKE_MKL(getrfnpi)(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact, scalar *a,
                                ordlu_int lda) {
    if (holds_nan(layout, m, n, a, lda))
        return INFO_NAN;
    return LAPACKE_MKL(getrfnpi_work)(layout, m, n, nfact, a, lda);
}
