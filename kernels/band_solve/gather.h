/* Moves a stretch of several systems between the caller's memory and vectors of lanes. */
#ifndef ORDLU_BAND_SOLVE_GATHER_H
#define ORDLU_BAND_SOLVE_GATHER_H

#include "kernels/batch/transfer.h"

/* The same line of `count` systems, which lie `apart`. Lanes beyond the count repeat the first. */
typedef struct {
    scalar *data;
    int64_t step, length, count, apart;
} system_lines;

/* The lanes of entry k are at packed + k * packed_step. */
void KERNEL(gather_lines)(system_lines from, scalar *packed, int64_t packed_step);
void KERNEL(scatter_lines)(const scalar *packed, int64_t packed_step, system_lines to);

INLINE lanes load_lanes(const scalar *from) {
    return get((grid){(scalar *)from, 0, 0}, 0, 0);
}

INLINE void store_lanes(scalar *to, lanes x) {
    put((grid){to, 0, 0}, 0, 0, x);
}

#endif
