/* One matrix of a batch by the ordinary routines: a large one, or one that a kernel declined. */
#ifndef ORDLU_BATCH_ONE_BY_ONE_H
#define ORDLU_BATCH_ONE_BY_ONE_H

#include "kernels/batch/kernels.h"
#include "ordlu.h"

/* The scalars of scratch that one matrix of the task needs. */
int64_t TYPED(scratch_for_one)(const batch_task *task);

/* Does a task of one matrix and returns its `info`. `scratch` starts on a cache line. A solve or
 * an inverse needs a lease on the BLAS. */
ordlu_int TYPED(run_one)(const batch_task *task, scalar *scratch);

#endif
