/* Keeps the BLAS on one thread while ordlu's own tasks share out the work. That avoids
 * oversubscription, and makes results independent of the number of threads. */
#ifndef ORDLU_PLATFORM_THREADS_H
#define ORDLU_PLATFORM_THREADS_H

#include "ordlu.h"

/* How many threads a call may use: OpenMP's setting, or 1 in a parallel region or a forked child.
 */
int ordlu_thread_count(void);

/* One entry point's use of the BLAS. */
typedef struct {
    int threads;              /* that may call it: at least 1, and no more than were wanted */
    int saved, outer_threads; /* for lease.c */
} blas_lease;

/* Bracket all BLAS calls of one entry point, outside its parallel regions, once its memory is
 * allocated and before it changes anything. Read the thread count first. A call that will not reach
 * the BLAS says so, and cannot fail. After ORDLU_OK, and only then, end the lease, which restores
 * the caller's settings. Leases may nest. */
ordlu_status ordlu_begin_serial_blas(int wanted_threads, bool calls_blas, blas_lease *lease);
void ordlu_end_serial_blas(const blas_lease *lease);

/* Every team starts here. Each of its threads calls `work` with its number, which is 0 for this
 * one. A limit on memory may leave fewer than `threads`, and one enters no parallel region. */
void ordlu_run_team(int threads, void (*work)(void *job, int thread), void *job);

/* Calls `work` on this thread, while the others of a team of `threads` run the tasks it makes. */
void ordlu_run_with_tasks(int threads, void (*work)(void *job), void *job);

/* Bracket each BLAS call. This waits while the BLAS has all the callers that it can serve. Under a
 * lease or in a parallel region the call runs on one thread; otherwise as the BLAS is set to. */
void ordlu_lock_blas(void);
void ordlu_unlock_blas(void);

#endif
