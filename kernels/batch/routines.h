/* The routines behind one batch_kernel_table. */
#ifndef ORDLU_BATCH_ROUTINES_H
#define ORDLU_BATCH_ROUTINES_H

#include "kernels/batch/transfer.h"

/* What the groups of a task share. B is packed in strips of SOLVE_COLUMNS. */
typedef struct {
    const batch_task *task;
    scalar *packed;
    route a, whole_strip, last_strip;
} group_plan;

/* Each does the group of `count` matrices from `first` on, and returns those that it declined. */
lane_set KERNEL(factor_group)(const group_plan *plan, int64_t first, int64_t count);
lane_set KERNEL(solve_group)(const group_plan *plan, int64_t first, int64_t count);
lane_set KERNEL(invert_group)(const group_plan *plan, int64_t first, int64_t count);

/* Does whole groups from `first` to `end`, which has room for one at least, with the same results
 * as those three and in less time. It returns where it stopped: at the end, or before a group that
 * needs any care. */
typedef int64_t (*small_routine)(const batch_task *task, int64_t first, int64_t end);

/* NULL unless the task's order and arrangement have one. */
small_routine KERNEL(find_small_routine)(const batch_task *task);

INLINE void clear_info(ordlu_int *group_info) {
    UNROLLED for (int lane = 0; lane < WIDTH; lane++) {
        group_info[lane] = 0;
    }
}

#endif
