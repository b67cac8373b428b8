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

/* Each takes a batch of one matrix and returns its `info`. `scratch` starts on a cache line. */

/* `scratch` holds n x n scalars, unless the batch is_stack. */
ordlu_int TYPED(factor_single)(batch a, scalar *scratch);

/* These two need a lease on the BLAS, and this many scalars of scratch. */
int64_t TYPED(single_solve_scratch)(int64_t n, int64_t nrhs);
ordlu_int TYPED(solve_single)(ordlu_transpose op, batch lu, batch b, scalar *scratch);
ordlu_int TYPED(invert_single)(batch lu, scalar *scratch);

#endif
