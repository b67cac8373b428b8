/* Teams of threads, which call the BLAS under a lease. */
#ifndef ORDLU_PLATFORM_THREADS_H
#define ORDLU_PLATFORM_THREADS_H

#include "platform/lease.h"

/* How many threads a call may use: OpenMP's setting, or 1 in a parallel region or a forked child.
 */
int ordlu_thread_count(void);

/* Every team starts here. Each of its threads calls `work` with its number, which is 0 for this
 * one. A limit on memory may leave fewer than `threads`, and one enters no parallel region. */
void ordlu_run_team(int threads, void (*work)(void *job, int thread), void *job);

/* Calls `work` on this thread, while the others of a team of `threads` run the tasks it makes. */
void ordlu_run_with_tasks(int threads, void (*work)(void *job), void *job);

#endif
