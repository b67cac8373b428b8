/* Hidden stand-ins for the functions of libordlu that the drop-in calls. A library that cannot be
 * loaded is reported as a lack of memory, the one failure that their callers expect. */
#define ORDLU_API __attribute__((visibility("hidden")))

#include "lapack/loader.h"
#include "typed/typed.h"

#define QUOTE_EXPANDED(name) #name
#define QUOTE(name) QUOTE_EXPANDED(name)
#define PASS_ON(name, failure, ...)                                                                \
    static void *_Atomic cache;                                                                    \
    __typeof__(TYPED(name)) *function = ordlu_lapack_find(QUOTE(TYPED(name)), &cache);             \
    return function ? function(__VA_ARGS__) : (failure)

ordlu_int TYPED(getrf)(int layout, ordlu_int m, ordlu_int n, scalar *a, ordlu_int lda,
                       ordlu_int *ipiv) {
    PASS_ON(getrf, ORDLU_INFO_MEMORY, layout, m, n, a, lda, ipiv);
}

ordlu_int TYPED(getrfnp)(int layout, ordlu_int m, ordlu_int n, scalar *a, ordlu_int lda) {
    PASS_ON(getrfnp, ORDLU_INFO_MEMORY, layout, m, n, a, lda);
}

ordlu_int TYPED(getrfnpi)(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact, scalar *a,
                          ordlu_int lda) {
    PASS_ON(getrfnpi, ORDLU_INFO_MEMORY, layout, m, n, nfact, a, lda);
}

ordlu_status TYPED(getrfnp_batch)(int64_t n, int64_t count, scalar *a, ordlu_strides strides,
                                  ordlu_int *info) {
    PASS_ON(getrfnp_batch, ORDLU_ERROR_MEMORY, n, count, a, strides, info);
}

ordlu_status TYPED(getrsnp_batch)(ordlu_transpose op, int64_t n, int64_t nrhs, int64_t count,
                                  const scalar *lu, ordlu_strides lu_strides, scalar *b,
                                  ordlu_strides b_strides, ordlu_int *info) {
    PASS_ON(getrsnp_batch, ORDLU_ERROR_MEMORY, op, n, nrhs, count, lu, lu_strides, b, b_strides,
            info);
}
