/* One matrix of a batch by the ordinary routines: a large one, or one that a kernel declined. */
#ifndef ORDLU_BATCH_SINGLE_H
#define ORDLU_BATCH_SINGLE_H

#include "kernels/batch/kernels.h"

/* Whether each matrix is row-major or column-major, with a leading dimension that the BLAS takes.
 */
static inline bool is_stack(batch a) {
    const batch stored = batch_as_stored(a);
    const int64_t leading = stored.strides.column;
    return stored.strides.row == 1 && leading >= stored.rows && leading == (ordlu_int)leading;
}

/* The scalars of scratch that one matrix of the task needs. */
int64_t TYPED(single_scratch)(const batch_task *task);

/* Does a task of one matrix and returns its `info`. `scratch` starts on a cache line. A solve or
 * an inverse needs a lease on the BLAS. */
ordlu_int TYPED(run_single)(const batch_task *task, scalar *scratch);

#endif
