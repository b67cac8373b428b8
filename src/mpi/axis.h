/* How the rows of a matrix, or its columns, are dealt to processes in blocks. */
#ifndef ORDLU_MPI_AXIS_H
#define ORDLU_MPI_AXIS_H

#include <mpi.h>
#include <stdbool.h>

#include "base/index.h"

typedef struct {
    int64_t length, block;
    int processes, source, me;
    MPI_Comm peers; /* the processes that share this one's part of the other axis, by `me` */
} axis;

static inline int owner_of(axis x, int64_t index) {
    return (int)((index / x.block + x.source) % x.processes);
}

static inline bool owns(axis x, int64_t index) {
    return owner_of(x, index) == x.me;
}

/* The block of each round of dealing that this process gets. */
static inline int64_t turn_of(axis x) {
    return (x.me - x.source + x.processes) % x.processes;
}

/* How many indices below `index` this process owns: the local index of an own one. */
static inline int64_t local_index(axis x, int64_t index) {
    const int64_t round = x.block * x.processes;
    return index / round * x.block + min64(max64(index % round - turn_of(x) * x.block, 0), x.block);
}

static inline int64_t local_length(axis x) {
    return local_index(x, x.length);
}

static inline int64_t global_index(axis x, int64_t local) {
    return (local / x.block * x.processes + turn_of(x)) * x.block + local % x.block;
}

#endif
