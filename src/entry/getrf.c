/* The LAPACK-style routines. */
#include "entry/strict.h"

static inline __attribute__((always_inline)) ordlu_int factor_columns(matrix a,
                                                                      int64_t end_column) {
    return (ordlu_int)factor_strictly(a, &(strict_job){.end_column = end_column});
}

static void set_no_exchanges(ordlu_int *ipiv, int64_t count) {
    for (ordlu_int k = 0; k < count; k++)
        ipiv[k] = k + 1;
}

/* LAPACK's info for the first bad argument, or 0. `a` is argument number `a_number`. */
static ordlu_int check_arguments(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact,
                                 const scalar *a, ordlu_int lda, ordlu_int a_number) {
    if (layout != ORDLU_ROW_MAJOR && layout != ORDLU_COL_MAJOR)
        return -1;
    if (m < 0)
        return -2;
    if (n < 0)
        return -3;
    if (nfact < 0 || nfact > min64(m, n))
        return -4;
    if (!a && m > 0 && n > 0)
        return -a_number;
    return lda < max64(1, layout == ORDLU_ROW_MAJOR ? n : m) ? -a_number - 1 : 0;
}

ordlu_int TYPED(getrfnp)(int layout, ordlu_int m, ordlu_int n, scalar *a, ordlu_int lda) {
    const ordlu_int info = check_arguments(layout, m, n, 0, a, lda, 4);
    return info != 0 ? info : factor_columns(view(layout, m, n, a, lda), n);
}

ordlu_int TYPED(getrf)(int layout, ordlu_int m, ordlu_int n, scalar *a, ordlu_int lda,
                       ordlu_int *ipiv) {
    const ordlu_int info = check_arguments(layout, m, n, 0, a, lda, 4);
    if (info != 0)
        return info;
    if (!ipiv && m > 0 && n > 0)
        return -6;
    set_no_exchanges(ipiv, min64(m, n));
    return factor_columns(view(layout, m, n, a, lda), n);
}

ordlu_int TYPED(getrfnpi)(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact, scalar *a,
                          ordlu_int lda) {
    const ordlu_int info = check_arguments(layout, m, n, nfact, a, lda, 5);
    return info != 0 ? info : factor_columns(view(layout, m, n, a, lda), nfact);
}

ordlu_int TYPED(getrfnpi_static)(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact, scalar *a,
                                 ordlu_int lda, real floor, scalar *added) {
    const ordlu_int info = check_arguments(layout, m, n, nfact, a, lda, 5);
    if (info != 0)
        return info;
    if (!(floor >= REAL_MIN && floor <= REAL_MAX))
        return -7;
    if (!added && nfact > 0)
        return -8;
    strict_job job = {nfact, PIVOT_FLOORED, {.floor = floor, .added = added}, false};
    return (ordlu_int)factor_strictly(view(layout, m, n, a, lda), &job);
}

ordlu_int TYPED(ldl)(int layout, ordlu_int n, scalar *a, ordlu_int lda, ordlu_int *ipiv,
                     ordlu_inertia *inertia) {
    ordlu_int info = check_arguments(layout, n, n, 0, a, lda, 3);
    if (info != 0)
        return info;
    const matrix lower = view(layout, n, n, a, lda);
    info = (ordlu_int)factor_strictly(lower, &(strict_job){.end_column = n, .lower_only = true});
    if (ipiv && info >= 0)
        set_no_exchanges(ipiv, n);
    if (inertia && 0 <= info && info <= n) {
        *inertia = (ordlu_inertia){0, 0, 0};
        for (int64_t k = 0; k < n; k++) {
            const real d = real_part(*at(lower, k, k));
            inertia->positive += d > 0;
            inertia->negative += d < 0;
            inertia->zero += d == 0;
        }
    }
    return info;
}
