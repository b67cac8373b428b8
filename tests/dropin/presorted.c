/* A control for LAPACK's test programs: a ?getrf that first puts the rows in the order that partial
 * pivoting would choose, and then lets ordlu factor. What fails only without it is due to the
 * order.
 */
#include <stdlib.h>
#include <string.h>

#include "lapack/names.h"

typedef void laswp_routine(const ordlu_int *n, scalar *a, const ordlu_int *lda,
                           const ordlu_int *first, const ordlu_int *last, const ordlu_int *ipiv,
                           const ordlu_int *step);
laswp_routine LAPACK(laswp_);
getrf_routine LAPACK(getrf2_);

void LAPACK(getrf_)(const ordlu_int *m, const ordlu_int *n, scalar *a, const ordlu_int *lda,
                    ordlu_int *ipiv, ordlu_int *info) {
    const size_t bytes = sizeof *a * *lda * *n;
    const ordlu_int one = 1, diagonal = *m < *n ? *m : *n;
    scalar *copy = malloc(bytes + sizeof *a);
    if (!copy)
        abort();
    LAPACK(getrf2_)(m, n, memcpy(copy, a, bytes), lda, ipiv, info);
    free(copy);
    LAPACK(laswp_)(n, a, lda, &one, &diagonal, ipiv, &one);
    *info = TYPED(getrfnp)(ORDLU_COL_MAJOR, *m, *n, a, *lda);
}
