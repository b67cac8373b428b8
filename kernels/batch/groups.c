/* Cuts a task into groups. */
#include "kernels/batch/routines.h"

static void plan_groups(const batch_task *task, scalar *scratch, group_plan *plan) {
    plan->task = task;
    plan->packed = scratch;
    KERNEL(plan_route)(&task->a, &plan->a);
    batch strip = task->b;
    strip.cols = SOLVE_COLUMNS;
    if (task->b.cols >= SOLVE_COLUMNS)
        KERNEL(plan_route)(&strip, &plan->whole_strip);
    strip.cols = task->b.cols % SOLVE_COLUMNS;
    if (strip.cols > 0)
        KERNEL(plan_route)(&strip, &plan->last_strip);
}

/* Returns whether it declined any. */
static bool run_group(const group_plan *plan, int64_t first, int64_t count) {
    const batch_operation what = plan->task->what;
    const lane_set declined = (what == BATCH_FACTOR  ? KERNEL(factor_group)
                               : what == BATCH_SOLVE ? KERNEL(solve_group)
                                                     : KERNEL(invert_group))(plan, first, count);
    ordlu_int *info = plan->task->info + first;
    if (count == WIDTH && !declined) {
        clear_info(info);
        return false;
    }
    ROLLED for (int lane = 0; lane < count; lane++) {
        info[lane] = declined >> lane & 1 ? INFO_DECLINED : 0;
    }
    return declined != 0;
}

/* Where the batch index runs fastest, a short first group can align all the others. */
static int64_t aligning_count(batch a) {
    if (a.strides.matrix != 1 || (a.strides.row | a.strides.column) % LANES != 0 ||
        a.count < 8 * WIDTH)
        return 0;
    return (int64_t)(-(uintptr_t)a.data % VECTOR_BYTES / sizeof(scalar));
}

enum { FOLLOWED_STREAMS = 32, STRETCH_LINES = 8 };

/* The processor follows only a few streams of addresses. Where each entry is one, this asks for a
 * stretch of each in turn. */
static void prefetch_entries(batch a, int64_t first, int64_t end) {
    const int64_t line = LINE_BYTES / sizeof(scalar);
    for (int64_t j = 0; j < a.cols; j++) {
        for (int64_t i = 0; i < a.rows; i++) {
            ROLLED for (int64_t k = first; k < end; k += line) {
                prefetch(batch_at(a, i, j, k), 0);
            }
        }
    }
}

static bool run(const batch_task *task, scalar *scratch) {
    group_plan plan;
    plan_groups(task, scratch, &plan);
    const small_routine small = KERNEL(find_small_routine)(task);
    const batch a = task->a;
    const bool has_many_streams =
        a.strides.matrix == 1 && a.rows * a.cols > FOLLOWED_STREAMS && is_beyond_cache(a);
    const int64_t stretch =
        has_many_streams ? STRETCH_LINES * LINE_BYTES / (int64_t)sizeof(scalar) : a.count;
    int64_t first = aligning_count(a);
    bool declined = first > 0 && run_group(&plan, 0, first);
    while (first < a.count) {
        const int64_t end = min64(first + stretch, a.count);
        if (has_many_streams)
            prefetch_entries(a, first, end);
        while (first < end) {
            if (small && first + WIDTH <= end)
                first = small(task, first, end);
            const int64_t count = min64(WIDTH, end - first);
            if (count > 0)
                declined |= run_group(&plan, first, count);
            first += count;
        }
    }
    return declined;
}

const batch_kernel_table KERNEL(batch_kernels) = {
    .run = run,
    .width = WIDTH,
};
