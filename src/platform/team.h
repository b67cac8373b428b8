/* Threads that share out the pieces of a loop, each with scratch memory of its own. */
#ifndef ORDLU_PLATFORM_TEAM_H
#define ORDLU_PLATFORM_TEAM_H

#include "base/matrix.h"

typedef struct {
    int threads;
    scalar *scratch; /* may be NULL */
    int64_t scratch_per_thread;
} team;

/* Every share is aligned alike, so that the BLAS cannot round differently on another thread. */
static inline int64_t aligned_count(int64_t scalars) {
    return round_up(scalars, 16);
}

/* Calls `work` once for each number below `count`, with the thread that runs it as a team of one.
 * One thread enters no parallel region, which would allocate. */
void TYPED(share_out)(team crew, int64_t count,
                      void (*work)(const void *job, int64_t number, team solo), const void *job);

#endif
