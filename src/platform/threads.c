#include "platform/threads.h"

#include "platform/forks.h"

#ifdef _OPENMP
#include <omp.h>
#else
static int omp_get_thread_num(void) {
    return 0;
}
#endif

int ordlu_thread_count(void) {
#ifdef _OPENMP
    return ordlu_lost_threads_in_fork() || omp_in_parallel() ? 1 : omp_get_max_threads();
#else
    return 1;
#endif
}

void ordlu_run_team(int threads, void (*work)(void *job, int thread), void *job) {
    if (threads > 1) {
        threads = ordlu_reserve_team(threads);
        if (threads == 1)
            ordlu_note_team_started();
    }
    if (threads == 1) {
        work(job, 0);
        return;
    }
#pragma omp parallel num_threads(threads)
    {
        const int thread = omp_get_thread_num();
        if (thread == 0)
            ordlu_note_team_started();
        work(job, thread);
    }
}

typedef struct {
    void (*work)(void *job);
    void *job;
} task_maker;

static void make_tasks(void *data, int thread) {
    const task_maker *maker = data;
    if (thread == 0)
        maker->work(maker->job);
}

void ordlu_run_with_tasks(int threads, void (*work)(void *job), void *job) {
    ordlu_run_team(threads, make_tasks, &(task_maker){work, job});
}
