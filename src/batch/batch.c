/* The entry points for batches: checks, scratch memory, and threads across the batch. */
#include <inttypes.h>
#include <stdlib.h>

#include "base/arena.h"
#include "base/error.h"
#include "batch/one_by_one.h"
#include "batch/strides.h"
#include "platform/team.h"
#include "platform/threads.h"
#include "platform/tuning.h"

enum {
    STACK_BYTES = 40 * 1024,
    /* A thread's share has at least this many entries, so that it pays for waking the thread. */
    SHARE_ENTRIES = 1 << 15,
    /* A few shares for each thread even out their speeds. */
    SHARES_PER_THREAD = 4
};

typedef struct {
    batch_task task;
    const batch_kernel_table *kernels; /* NULL where every matrix goes by itself */
    int64_t share;                     /* in matrices */
} batch_job;

/* In scalars, for one thread. */
static int64_t scratch_size(const batch_job *job) {
    const int64_t for_group =
        job->kernels ? PACKED_ROWS * packed_columns(&job->task) * job->kernels->width : 0;
    return aligned_count(max64(for_group, TYPED(scratch_for_one)(&job->task)));
}

static batch_task task_range(const batch_task *task, int64_t first, int64_t end) {
    return (batch_task){task->what,
                        task->transposing,
                        task->conjugating,
                        matrix_range(task->a, first, end),
                        matrix_range(task->b, first, end),
                        task->info + first};
}

static void run_share(const void *data, int64_t number, team solo) {
    const batch_job *job = data;
    const int64_t first = number * job->share;
    const batch_task share =
        task_range(&job->task, first, min64(first + job->share, job->task.a.count));
    if (job->kernels && !job->kernels->run(&share, solo.scratch))
        return;
    for (int64_t k = 0; k < share.a.count; k++) {
        if (!job->kernels || share.info[k] == INFO_DECLINED) {
            const batch_task single = task_range(&share, k, k + 1);
            share.info[k] = TYPED(run_one)(&single, solo.scratch);
        }
    }
}

/* Splits the job where that pays, and returns how many threads have a share. */
static int plan_shares(batch_job *job, int threads) {
    const int64_t count = job->task.a.count,
                  entries = job->task.a.rows * (job->task.a.cols + job->task.b.cols);
    if (threads == 1 || count * entries < 2 * SHARE_ENTRIES)
        return 1;
    const int64_t even = divide_up(count, (int64_t)threads * SHARES_PER_THREAD);
    /* Whole groups, and whole cache lines where the batch index runs fastest. */
    const int64_t unit = job->kernels ? CACHE_LINE / sizeof(real) : 1;
    job->share = round_up(max64(even, divide_up(SHARE_ENTRIES, entries)), unit);
    return (int)min64(threads, divide_up(count, job->share));
}

static ordlu_status run_with_scratch(const batch_job *job, team crew) {
    const int64_t shares = divide_up(job->task.a.count, job->share);
    /* Alone, ordlu_?getrfnp takes its own lease and may start its own threads. */
    if (job->task.what == BATCH_FACTOR && crew.threads == 1) {
        TYPED(share_out)(crew, shares, run_share, job);
        return ORDLU_OK;
    }
    blas_lease lease;
    const ordlu_status status = ordlu_begin_serial_blas(crew.threads, !job->kernels, &lease);
    if (status != ORDLU_OK)
        return status;
    crew.threads = lease.threads;
    TYPED(share_out)(crew, shares, run_share, job);
    ordlu_end_serial_blas(&lease);
    return ORDLU_OK;
}

static ordlu_status run(const batch_task *task) {
    /* The count has no say in this, so that it cannot change a result. */
    const bool fits_lanes = task->a.rows <= LARGEST_LANE_ORDER;
    batch_job job = {*task, fits_lanes ? ACTIVE_TABLE(batch_kernels) : NULL, task->a.count};
    team crew = {plan_shares(&job, ordlu_thread_count()), NULL, scratch_size(&job)};
    size_t bytes;
    if (__builtin_mul_overflow(crew.scratch_per_thread, crew.threads * sizeof(scalar), &bytes))
        return ordlu_fail_memory();

    _Alignas(CACHE_LINE) scalar on_stack[STACK_BYTES / sizeof(scalar)];
    char *allocated = NULL;
    crew.scratch = on_stack;
    if (bytes > sizeof on_stack) {
        allocated = malloc(bytes + CACHE_LINE);
        if (!allocated)
            return ordlu_fail_memory();
        crew.scratch = carve(&(arena){allocated, 0}, 1, bytes);
    }
    const ordlu_status status = run_with_scratch(&job, crew);
    free(allocated);
    return status;
}

static ordlu_status check_size(const char *name, int64_t size) {
    return size >= 0 ? ORDLU_OK
                     : ordlu_fail(ORDLU_ERROR_ARGUMENT,
                                  "%s is %" PRId64 "; a size cannot be negative", name, size);
}

static batch_strides from_public(ordlu_strides given) {
    return (batch_strides){given.row, given.column, given.matrix};
}

static ordlu_status check_batch(const char *name, batch *a) {
    ordlu_strides strides = {a->strides.row, a->strides.column, a->strides.matrix};
    const ordlu_status status =
        ordlu_check_batch(name, a->rows, a->cols, a->count, a->data, sizeof(scalar), &strides);
    a->strides = from_public(strides);
    return status;
}

static ordlu_status check_and_run(ordlu_transpose op, batch_task *task) {
    const int64_t n = task->a.rows, count = task->a.count;
    if (check_size("n", n) != ORDLU_OK || check_size("nrhs", task->b.cols) != ORDLU_OK ||
        check_size("count", count) != ORDLU_OK ||
        check_batch(task->what == BATCH_FACTOR ? "a" : "lu", &task->a) != ORDLU_OK ||
        check_batch("b", &task->b) != ORDLU_OK)
        return ORDLU_ERROR_ARGUMENT;
    if ((unsigned)op > ORDLU_CONJUGATE_TRANSPOSE)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "op is %d, which is no ordlu_transpose", (int)op);
    task->transposing = op != ORDLU_NO_TRANSPOSE;
    task->conjugating = op == ORDLU_CONJUGATE_TRANSPOSE;
    if (!task->info && count > 0)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "info is NULL");
    if (n == 0 || count == 0) {
        for (int64_t k = 0; k < count; k++)
            task->info[k] = 0;
        return ORDLU_OK;
    }
    /* B may be NULL where it is empty, and C forbids arithmetic on that. */
    if (task->b.cols == 0)
        task->b.data = task->a.data;
    else if (task->b.data == task->a.data)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "b and lu overlap");
    return run(task);
}

ordlu_status TYPED(getrfnp_batch)(int64_t n, int64_t count, scalar *a, ordlu_strides strides,
                                  ordlu_int *info) {
    return check_and_run(ORDLU_NO_TRANSPOSE,
                         &(batch_task){.what = BATCH_FACTOR,
                                       .a = {a, n, n, count, from_public(strides)},
                                       .info = info});
}

ordlu_status TYPED(getrsnp_batch)(ordlu_transpose op, int64_t n, int64_t nrhs, int64_t count,
                                  const scalar *lu, ordlu_strides lu_strides, scalar *b,
                                  ordlu_strides b_strides, ordlu_int *info) {
    return check_and_run(op,
                         &(batch_task){.what = BATCH_SOLVE,
                                       .a = {(scalar *)lu, n, n, count, from_public(lu_strides)},
                                       .b = {b, n, nrhs, count, from_public(b_strides)},
                                       .info = info});
}

ordlu_status TYPED(getrinp_batch)(int64_t n, int64_t count, scalar *lu, ordlu_strides strides,
                                  ordlu_int *info) {
    return check_and_run(ORDLU_NO_TRANSPOSE,
                         &(batch_task){.what = BATCH_INVERT,
                                       .a = {lu, n, n, count, from_public(strides)},
                                       .info = info});
}
