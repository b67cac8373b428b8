#include "lapack/fortran_errors.h"

#include <math.h>
#include <string.h>

#include "lapack/loader.h"
#include "lapack/names.h"

ordlu_int TYPED(report_bad_argument)(const char *routine, ordlu_int argument) {
    char name[sizeof "?GETRFNP_BATCH_STRIDED"];
    memcpy(name, routine, strlen(routine) + 1);
    name[0] = (REALS == 1 ? "SD" : "CZ")[sizeof(real) == sizeof(double)];
    ordlu_lapack_xerbla(name, argument);
    return -argument;
}

/* LAPACK's own routine cannot run out of memory, so its callers do not look for that. */
static void poison(ordlu_int m, ordlu_int n, scalar *a, ordlu_int lda) {
    for (int64_t j = 0; j < n && lda >= m; j++)
        for (int64_t i = 0; i < (int64_t)m * REALS; i++)
            ((real *)(a + j * lda))[i] = NAN;
}

ordlu_int TYPED(fortran_info)(const char *routine, ordlu_int outcome, ordlu_int m, ordlu_int n,
                              scalar *a, ordlu_int lda) {
    if (outcome == ORDLU_INFO_MEMORY) {
        poison(m, n, a, lda);
        return outcome;
    }
    if (outcome >= 0)
        return within_matrix(outcome, m, n);
    return TYPED(report_bad_argument)(routine, -outcome - 1); /* there is no layout argument */
}
