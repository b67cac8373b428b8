/* Many band systems, one to a vector lane, for one instruction set and scalar type. */
#ifndef ORDLU_BAND_SOLVE_BATCH_KERNELS_H
#define ORDLU_BAND_SOLVE_BATCH_KERNELS_H

#include "base/arena.h"

/* One call, or a range of its systems. None is empty. */
typedef struct {
    int64_t n, count;
    int64_t below, above; /* diagonals; fewer than n */
    const scalar *a;      /* entry (0, 0) of the first system */
    scalar *b;
    ordlu_strides a_strides, b_strides;
    real tolerance;
    ordlu_int *info;
} band_batch;

static inline band_batch band_batch_range(const band_batch *task, int64_t first, int64_t end) {
    band_batch range = *task;
    range.count = end - first;
    range.a += first * task->a_strides.matrix;
    range.b += first * task->b_strides.matrix;
    range.info += first;
    return range;
}

/* A range of a multiple of this many systems leaves no lane idle, and where the batch index runs
 * fastest it covers whole cache lines. */
enum { SHARE_UNIT = 256 / sizeof(scalar) };

typedef struct {
    /* In scalars. It serves any range of the batch too. */
    int64_t (*scratch_size)(const band_batch *task);
    void (*solve)(const band_batch *task, scalar *scratch);
} band_batch_table;

extern const band_batch_table TYPED(band_batch_kernels_portable), TYPED(band_batch_kernels_avx2),
    TYPED(band_batch_kernels_avx512);

#endif
