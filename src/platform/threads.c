#include "platform/threads.h"

#include <pthread.h>

#include "platform/blas_name.h"

/* Weak, because the BLAS may not be OpenBLAS. */
__attribute__((weak)) int BLAS_NAME(openblas_get_parallel)(void);
__attribute__((weak)) int BLAS_NAME(openblas_get_num_threads)(void);
__attribute__((weak)) void BLAS_NAME(openblas_set_num_threads)(int count);

#ifdef _OPENMP
#include <omp.h>
#define HAS_OPENMP_RUNTIME 1
#else
/* The BLAS may bring OpenMP into a build that has none. */
__attribute__((weak)) int omp_get_max_threads(void);
__attribute__((weak)) void omp_set_num_threads(int count);
#define HAS_OPENMP_RUNTIME (omp_get_max_threads && omp_set_num_threads)
#endif

/* The first three are the values of openblas_get_parallel. */
enum { OPENBLAS_SERIAL, OPENBLAS_PTHREAD, OPENBLAS_OPENMP, OTHER_BLAS };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

/* The pthread build has one setting for the process: the first call in lowers it, and the last call
 * out restores it. */
static int calls_in_progress, callers_blas_threads;

static int blas_build(void) {
    return BLAS_NAME(openblas_get_parallel) ? BLAS_NAME(openblas_get_parallel)() : OTHER_BLAS;
}

/* GCC's OpenMP hangs in a forked child if any code in the parent had started its threads. */
static int is_forked_child;

static void before_fork(void) {
    pthread_mutex_lock(&mutex);
}

static void after_fork_in_parent(void) {
    pthread_mutex_unlock(&mutex);
}

/* The threads of calls in progress do not exist here. */
static void after_fork_in_child(void) {
    is_forked_child = 1;
    calls_in_progress = 0;
    pthread_mutex_unlock(&mutex);
}

__attribute__((constructor)) static void watch_forks(void) {
    (void)pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
}

int ordlu_thread_count(void) {
#ifdef _OPENMP
    return is_forked_child || omp_in_parallel() ? 1 : omp_get_max_threads();
#else
    return 1;
#endif
}

ordlu_status ordlu_begin_serial_blas(int wanted_threads, bool calls_blas, blas_lease *lease) {
    (void)calls_blas;
    *lease = (blas_lease){wanted_threads, 1};
    if (blas_build() == OPENBLAS_PTHREAD) {
        pthread_mutex_lock(&mutex);
        if (calls_in_progress++ == 0) {
            callers_blas_threads = BLAS_NAME(openblas_get_num_threads)();
            BLAS_NAME(openblas_set_num_threads)(1);
        }
        pthread_mutex_unlock(&mutex);
    }
    if (!HAS_OPENMP_RUNTIME)
        return ORDLU_OK;
    /* A team of one is no active region, so an OpenMP BLAS would start threads inside it. */
    lease->saved = omp_get_max_threads();
    omp_set_num_threads(1);
    return ORDLU_OK;
}

void ordlu_end_serial_blas(const blas_lease *lease) {
    if (HAS_OPENMP_RUNTIME)
        omp_set_num_threads(lease->saved);
    if (blas_build() == OPENBLAS_PTHREAD) {
        pthread_mutex_lock(&mutex);
        if (--calls_in_progress == 0)
            BLAS_NAME(openblas_set_num_threads)(callers_blas_threads);
        pthread_mutex_unlock(&mutex);
    }
}

void ordlu_run_with_tasks(int threads, void (*work)(void *job), void *job) {
    if (threads == 1) {
        work(job);
        return;
    }
#pragma omp parallel num_threads(threads)
#pragma omp master
    work(job);
}

void ordlu_lock_blas(void) {
    if (blas_build() == OPENBLAS_SERIAL)
        pthread_mutex_lock(&mutex);
}

void ordlu_unlock_blas(void) {
    if (blas_build() == OPENBLAS_SERIAL)
        pthread_mutex_unlock(&mutex);
}
