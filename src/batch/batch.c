/* The entry points for batches: checks, scratch memory, and threads across the batch. */
#include <inttypes.h>
#include <stdlib.h>

#include "base/arena.h"
#include "base/error.h"
#include "batch/single.h"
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

typedef enum { FACTOR, SOLVE, INVERT } operation;

typedef struct {
    operation what;
    ordlu_transpose op;
    batch a, b; /* b has no columns, except in a solve */
    ordlu_int *info;
    const batch_kernel_table *kernels; /* NULL where every matrix goes by itself */
    int64_t share;                     /* in matrices */
} batch_job;

static const batch_kernel_table *active_batch_kernels(void) {
#ifdef ORDLU_X86_KERNELS
    const kernel_set set = ordlu_active_kernel_set();
    if (set != KERNELS_PORTABLE)
        return set == KERNELS_AVX512 ? &TYPED(batch_kernels_avx512) : &TYPED(batch_kernels_avx2);
#endif
    return &TYPED(batch_kernels_portable);
}

/* The count has no say, so that it cannot change a result. */
static const batch_kernel_table *choose_kernels(const batch_job *job) {
    const batch_kernel_table *kernels = active_batch_kernels();
    const bool has_rival = job->what == FACTOR && is_stack(job->a) && !goes_by_rows(job->a);
    return job->a.rows <= (has_rival ? kernels->largest_stacked : LARGEST_LANE_ORDER) ? kernels
                                                                                      : NULL;
}

/* In scalars, for one thread. */
static int64_t scratch_size(const batch_job *job) {
    const int64_t n = job->a.rows, solutions = job->what == INVERT ? n : job->b.cols;
    const int64_t packed = job->what == SOLVE ? min64(solutions, SOLVE_COLUMNS) : solutions;
    const int64_t for_group = job->kernels ? n * (n + packed) * job->kernels->width : 0;
    const int64_t for_single = job->what != FACTOR ? TYPED(single_solve_scratch)(n, solutions)
                               : is_stack(job->a)  ? 0
                                                   : n * n;
    return aligned_count(max64(for_group, for_single));
}

static bool run_kernel(const batch_job *job, batch a, batch b, scalar *scratch, ordlu_int *info) {
    if (job->what == SOLVE)
        return job->kernels->solve(job->op, &a, &b, scratch, info);
    return (job->what == FACTOR ? job->kernels->factor : job->kernels->invert)(&a, scratch, info);
}

static ordlu_int run_single(const batch_job *job, int64_t k, scalar *scratch) {
    const batch a = matrix_range(job->a, k, k + 1);
    if (job->what == SOLVE)
        return TYPED(solve_single)(job->op, a, matrix_range(job->b, k, k + 1), scratch);
    return (job->what == FACTOR ? TYPED(factor_single) : TYPED(invert_single))(a, scratch);
}

static void run_share(const void *data, int64_t number, team solo) {
    const batch_job *job = data;
    const int64_t first = number * job->share, end = min64(first + job->share, job->a.count);
    if (job->kernels &&
        !run_kernel(job, matrix_range(job->a, first, end), matrix_range(job->b, first, end),
                    solo.scratch, job->info + first))
        return;
    for (int64_t k = first; k < end; k++)
        if (!job->kernels || job->info[k] == INFO_DECLINED)
            job->info[k] = run_single(job, k, solo.scratch);
}

/* Sets the share, and returns how many threads have one. */
static int plan_shares(batch_job *job, int threads) {
    const int64_t count = job->a.count, entries = job->a.rows * (job->a.cols + job->b.cols);
    job->share = count;
    if (threads == 1 || count * entries < 2 * SHARE_ENTRIES)
        return 1;
    const int64_t even = divide_up(count, (int64_t)threads * SHARES_PER_THREAD);
    /* Whole groups, and whole cache lines where the batch index runs fastest. */
    const int64_t unit = job->kernels ? CACHE_LINE / sizeof(real) : 1;
    job->share = round_up(max64(even, divide_up(SHARE_ENTRIES, entries)), unit);
    return (int)min64(threads, divide_up(count, job->share));
}

static ordlu_status run_with_scratch(const batch_job *job, team crew) {
    const int64_t shares = divide_up(job->a.count, job->share);
    /* Alone, ordlu_?getrfnp takes its own lease and may start its own threads. */
    if (job->what == FACTOR && crew.threads == 1) {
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

static ordlu_status run(batch_job *job) {
    job->kernels = choose_kernels(job);
    team crew = {plan_shares(job, ordlu_thread_count()), NULL, scratch_size(job)};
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
    const ordlu_status status = run_with_scratch(job, crew);
    free(allocated);
    return status;
}

static ordlu_status check_size(const char *name, int64_t size) {
    return size >= 0 ? ORDLU_OK
                     : ordlu_fail(ORDLU_ERROR_ARGUMENT,
                                  "%s is %" PRId64 "; a size cannot be negative", name, size);
}

static ordlu_status check_batch(const char *name, batch *a) {
    return ordlu_check_batch(name, a->rows, a->cols, a->count, a->data, sizeof(scalar),
                             &a->strides);
}

static ordlu_status check_and_run(batch_job *job) {
    const int64_t n = job->a.rows, count = job->a.count;
    if (check_size("n", n) != ORDLU_OK || check_size("nrhs", job->b.cols) != ORDLU_OK ||
        check_size("count", count) != ORDLU_OK ||
        check_batch(job->what == FACTOR ? "a" : "lu", &job->a) != ORDLU_OK ||
        check_batch("b", &job->b) != ORDLU_OK)
        return ORDLU_ERROR_ARGUMENT;
    if ((unsigned)job->op > ORDLU_CONJUGATE_TRANSPOSE)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "op is %d, which is no ordlu_transpose",
                          (int)job->op);
    if (!job->info && count > 0)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "info is NULL");
    if (n == 0 || count == 0) {
        for (int64_t k = 0; k < count; k++)
            job->info[k] = 0;
        return ORDLU_OK;
    }
    /* B may be NULL where it is empty, and C forbids arithmetic on that. */
    if (job->b.cols == 0)
        job->b.data = job->a.data;
    else if (job->b.data == job->a.data)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "b and lu overlap");
    return run(job);
}

ordlu_status TYPED(getrfnp_batch)(int64_t n, int64_t count, scalar *a, ordlu_strides strides,
                                  ordlu_int *info) {
    return check_and_run(
        &(batch_job){.what = FACTOR, .a = {a, n, n, count, strides}, .info = info});
}

ordlu_status TYPED(getrsnp_batch)(ordlu_transpose op, int64_t n, int64_t nrhs, int64_t count,
                                  const scalar *lu, ordlu_strides lu_strides, scalar *b,
                                  ordlu_strides b_strides, ordlu_int *info) {
    return check_and_run(&(batch_job){.what = SOLVE,
                                      .op = op,
                                      .a = {(scalar *)lu, n, n, count, lu_strides},
                                      .b = {b, n, nrhs, count, b_strides},
                                      .info = info});
}

ordlu_status TYPED(getrinp_batch)(int64_t n, int64_t count, scalar *lu, ordlu_strides strides,
                                  ordlu_int *info) {
    return check_and_run(
        &(batch_job){.what = INVERT, .a = {lu, n, n, count, strides}, .info = info});
}
