/* Teams of threads. lease.c has the rest of threads.h. */
#include "platform/threads.h"

#include "platform/forks.h"

#ifdef _OPENMP
#include <omp.h>
#endif

int ordlu_thread_count(void) {
#ifdef _OPENMP
    return ordlu_lost_threads_in_fork() || omp_in_parallel() ? 1 : omp_get_max_threads();
#else
    return 1;
#endif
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
