/* Threads that share out blocks of a fixed size, each with scratch memory of its own. */
#ifndef ORDLU_SOLVE_TEAM_H
#define ORDLU_SOLVE_TEAM_H

#include "matrix.h"

enum { TILE = 256 };

typedef struct {
    int threads;
    scalar *scratch;
    int64_t scratch_per_thread;
} team;

/* Every share is aligned alike, so that the BLAS cannot round differently on another thread. */
static inline int64_t aligned_count(int64_t scalars) {
    return round_up(scalars, 16);
}

/* Calls `work` once for each number below `count`, with the thread that runs it as a team of one.
 */
void TYPED(share_out)(team crew, int64_t count,
                      void (*work)(const void *job, int64_t number, team solo), const void *job);

/* A matrix without padding. */
static inline matrix dense(scalar *data, int64_t rows, int64_t cols, bool row_major) {
    return (matrix){data, rows, cols, max64(1, row_major ? cols : rows), row_major};
}

#endif
