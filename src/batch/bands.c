/* ordlu_?gbsvnp_batch: checks, scratch memory, and threads across the batch. */
#include <inttypes.h>

#include "base/error.h"
#include "batch/strides.h"
#include "kernels/band_solve/batch_kernels.h"
#include "platform/team.h"
#include "platform/threads.h"
#include "platform/tuning.h"

enum {
    /* A thread's share has at least this many entries, so that it pays for waking the thread. */
    SHARE_ENTRIES = 1 << 16,
    SHARES_PER_THREAD = 4
};

/* No memory holds a larger system, and the size of its scratch memory would overflow. */
static const int64_t MOST_ENTRIES = INT64_C(1) << 48;

typedef struct {
    const band_batch *task;
    const band_batch_table *kernels;
    int64_t share; /* in systems */
} band_job;

static void solve_share(const void *data, int64_t number, team solo) {
    const band_job *job = data;
    const int64_t first = number * job->share;
    const band_batch share =
        band_batch_range(job->task, first, min64(first + job->share, job->task->count));
    job->kernels->solve(&share, solo.scratch);
}

static ordlu_status run(const band_batch *task) {
    const int64_t entries = task->n * (task->below + task->above + 1);
    if (entries > MOST_ENTRIES)
        return ordlu_fail_memory();
    const int64_t threads = ordlu_thread_count();
    const int64_t even = divide_up(task->count, threads == 1 ? 1 : threads * SHARES_PER_THREAD);
    const band_job job = {task, ACTIVE_TABLE(band_batch_kernels),
                          round_up(max64(even, divide_up(SHARE_ENTRIES, entries)), SHARE_UNIT)};
    const int64_t shares = divide_up(task->count, job.share);
    team crew = {(int)min64(threads, shares), NULL, aligned_count(job.kernels->scratch_size(task))};

    arena measured = {NULL, 0};
    if (__builtin_mul_overflow(crew.scratch_per_thread, crew.threads * sizeof(scalar),
                               &measured.used))
        return ordlu_fail_memory();
    arena_memory memory;
    crew.scratch = (scalar *)provide(&memory, &measured).memory;
    if (!crew.scratch)
        return ordlu_fail_memory();
    /* No BLAS is called, but a lease also settles how many threads may start. */
    blas_lease lease;
    const ordlu_status status = ordlu_begin_serial_blas(crew.threads, false, &lease);
    if (status == ORDLU_OK) {
        crew.threads = lease.threads;
        TYPED(share_out)(crew, shares, solve_share, &job);
        ordlu_end_serial_blas(&lease);
    }
    free(memory.allocated);
    return status;
}

static ordlu_status check_sizes(int64_t n, int64_t kl, int64_t ku, int64_t count) {
    const char *const names[] = {"n", "kl", "ku", "count"};
    const int64_t sizes[] = {n, kl, ku, count};
    for (int k = 0; k < 4; k++)
        if (sizes[k] < 0)
            return ordlu_fail(ORDLU_ERROR_ARGUMENT, "%s is %" PRId64 "; a size cannot be negative",
                              names[k], sizes[k]);
    if (max64(kl, ku) > INT64_MAX / 4)
        return ordlu_fail(ORDLU_ERROR_TOO_LARGE, "ab is larger than the address space");
    if (n != (ordlu_int)n)
        return ordlu_fail(ORDLU_ERROR_TOO_LARGE, "n is %" PRId64 ", too large for a %d-bit info", n,
                          ORDLU_INT_BITS);
    return ORDLU_OK;
}

ordlu_status TYPED(gbsvnp_batch)(int64_t n, int64_t kl, int64_t ku, int64_t count, const scalar *ab,
                                 ordlu_strides ab_strides, scalar *b, ordlu_strides b_strides,
                                 double tolerance, ordlu_int *info) {
    const ordlu_status status = check_sizes(n, kl, ku, count);
    if (status != ORDLU_OK)
        return status;
    const int64_t matrices = ab_strides.matrix == 0 ? min64(count, 1) : count;
    if (ordlu_check_batch("ab", kl + ku + 1, n, matrices, ab, sizeof *ab, &ab_strides) !=
            ORDLU_OK ||
        ordlu_check_batch("b", n, 1, count, b, sizeof *b, &b_strides) != ORDLU_OK)
        return ORDLU_ERROR_ARGUMENT;
    if (!(isfinite(tolerance) && tolerance >= 0))
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "tolerance is %g; it must be finite and at least 0",
                          tolerance);
    if (!info && count > 0)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "info is NULL");
    if (n == 0 || count == 0) {
        for (int64_t k = 0; k < count; k++)
            info[k] = 0;
        return ORDLU_OK;
    }
    if (b == ab)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "b and ab overlap");
    return run(&(band_batch){.n = n,
                             .count = count,
                             .below = min64(kl, n - 1),
                             .above = min64(ku, n - 1),
                             .a = ab + ku * ab_strides.row,
                             .b = b,
                             .a_strides = ab_strides,
                             .b_strides = b_strides,
                             .tolerance = (real)fmin(tolerance, REAL_MAX),
                             .info = info});
}
