/* Preloaded, this stands in for FlexiBLAS. Like that, it opens the library in BACK_END privately,
 * passes calls and the thread count on to it, and answers to OpenBLAS's names too. It reports at
 * exit how often the count was set through it. */
#include <dlfcn.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#define EXPORTED __attribute__((visibility("default")))

static void *back_end;
static atomic_int settings;

__attribute__((constructor)) static void open_back_end(void) {
    back_end = dlopen(getenv("BACK_END"), RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND);
    if (!back_end)
        abort();
}

__attribute__((destructor)) static void report(void) {
    printf("%d\n", settings);
}

EXPORTED void dgemm_(void *transa, void *transb, void *m, void *n, void *k, void *alpha, void *a,
                     void *lda, void *b, void *ldb, void *beta, void *c, void *ldc, size_t a_length,
                     size_t b_length) {
    __typeof__(dgemm_) *gemm = dlsym(back_end, "dgemm_");
    gemm(transa, transb, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc, a_length, b_length);
}

EXPORTED int flexiblas_get_num_threads(void) {
    int (*get)(void) = dlsym(back_end, "openblas_get_num_threads");
    return get ? get() : 1;
}

EXPORTED void flexiblas_set_num_threads(int number) {
    void (*set)(int) = dlsym(back_end, "openblas_set_num_threads");
    settings++;
    if (set)
        set(number);
}

EXPORTED void openblas_set_num_threads(int number) {
    flexiblas_set_num_threads(number);
}
