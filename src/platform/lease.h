/* Keeps the BLAS on one thread while ordlu's own tasks share out the work. That avoids
 * oversubscription, and makes results independent of the number of threads. */
#ifndef ORDLU_PLATFORM_LEASE_H
#define ORDLU_PLATFORM_LEASE_H

#include "ordlu.h"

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

/* Bracket each BLAS call. This waits while the BLAS has all the callers that it can serve. Under a
 * lease or in a parallel region the call runs on one thread; otherwise as the BLAS is set to. */
void ordlu_lock_blas(void);
void ordlu_unlock_blas(void);

/* For the start of a team: how many threads, this one included, there is room for. Once they exist,
 * the same thread must say so. */
int ordlu_reserve_team(int wanted);
void ordlu_note_team_started(void);

#endif
