/* Preloaded, this is the BLAS that ordlu sees. It passes GEMM on to the real one, one call at a
 * time, and reports at exit the most callers that it held, the most threads that a call was set to,
 * and the setting that it was left with. The build chooses whose controls it offers. */
#include <dlfcn.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define EXPORTED __attribute__((visibility("default")))

static pthread_mutex_t counters = PTHREAD_MUTEX_INITIALIZER, real_blas = PTHREAD_MUTEX_INITIALIZER;
static int inside, most_inside, most_threads;

enum { FIRST_SETTING = 3 };
#ifdef MOCK_blis
static _Thread_local int threads = FIRST_SETTING;
#else
static _Atomic int threads = FIRST_SETTING;
#endif
/* The sum of all changes, by all threads. */
static _Atomic int drift;

static void count(int change) {
    pthread_mutex_lock(&counters);
    inside += change;
    most_inside = inside > most_inside ? inside : most_inside;
    most_threads = threads > most_threads ? threads : most_threads;
    pthread_mutex_unlock(&counters);
}

EXPORTED void dgemm_(void *transa, void *transb, void *m, void *n, void *k, void *alpha, void *a,
                     void *lda, void *b, void *ldb, void *beta, void *c, void *ldc, size_t a_length,
                     size_t b_length) {
    __typeof__(dgemm_) *gemm = dlsym(RTLD_NEXT, "dgemm_");
    count(1);
    usleep(500); /* lets other threads in, however few the cores */
    pthread_mutex_lock(&real_blas);
    gemm(transa, transb, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc, a_length, b_length);
    pthread_mutex_unlock(&real_blas);
    count(-1);
}

__attribute__((destructor)) static void report(void) {
    printf("%d %d %d\n", most_inside, most_threads, FIRST_SETTING + drift);
}

#if defined(MOCK_openblas)
EXPORTED int openblas_get_parallel(void) {
    return 1;
}

EXPORTED const char *openblas_get_config(void) {
    const char *given = getenv("MOCK_CONFIG");
    return given ? given : "OpenBLAS 0.3.21 DYNAMIC_ARCH Haswell MAX_THREADS=28";
}
#define GET openblas_get_num_threads
#define SET openblas_set_num_threads
#elif defined(MOCK_flexiblas)
#define GET flexiblas_get_num_threads
#define SET flexiblas_set_num_threads
#elif defined(MOCK_blis) || defined(MOCK_early_aocl)
/* The first has a count for each thread. The second has one for all, but does not say so. */
EXPORTED const char *bli_info_get_version_str(void) {
    return "2.0";
}

#define ONE_WAY(loop)                                                                              \
    EXPORTED int64_t bli_thread_get_##loop##_nt(void) {                                            \
        return 1;                                                                                  \
    }
ONE_WAY(jc)
ONE_WAY(pc)
ONE_WAY(ic)
ONE_WAY(jr)
ONE_WAY(ir)

EXPORTED void bli_thread_set_ways(void) {}
#define GET bli_thread_get_num_threads
#define SET bli_thread_set_num_threads
#endif

#ifdef GET
EXPORTED int GET(void) {
    return threads;
}

EXPORTED void SET(int number) {
    drift += number - threads;
    threads = number;
}
#endif
