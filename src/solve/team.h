/* Threads that share out blocks of a fixed size, each with scratch memory of its own. */
#ifndef ORDLU_SOLVE_TEAM_H
#define ORDLU_SOLVE_TEAM_H

#include "matrix.h"

#ifdef _OPENMP
#include <omp.h>
#endif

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

/* Call it inside the team's own parallel region. */
static inline scalar *own_scratch(team crew) {
#ifdef _OPENMP
    return crew.scratch + omp_get_thread_num() * crew.scratch_per_thread;
#else
    return crew.scratch;
#endif
}

/* A matrix without padding. */
static inline matrix dense(scalar *data, int64_t rows, int64_t cols, bool row_major) {
    return (matrix){data, rows, cols, max64(1, row_major ? cols : rows), row_major};
}

#endif
