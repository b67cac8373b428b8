/* PAQ = LU from three pivoted eliminations. With L well conditioned, U has the relations between
 * the columns of A, so pivoting on its transpose finds good columns. Those then go first. */
#include "entry/two_sided.h"

#include "arithmetic/arithmetic.h"
#include "base/arena.h"
#include "base/error.h"
#include "entry/stages.h"
#include "platform/pages.h"
#include "platform/team.h"
#include "platform/threads.h"

enum { STRIP = 32, LEAST_SHARED_ENTRIES = 1 << 18 };

typedef struct {
    matrix a, copy;
    int64_t rank;
    int64_t *order;    /* the column of A at each place of the copy */
    int64_t *place_of; /* the reverse */
    int64_t *packing;  /* the column of A at each place of the packed factors */
    stages progress;
} exchange;

static void carve_exchange(exchange *job, arena *from) {
    job->copy = carve_matrix(from, job->a.rows, job->a.cols);
    job->order = carve(from, job->a.cols, sizeof(int64_t));
    job->place_of = carve(from, job->a.cols, sizeof(int64_t));
    job->packing = carve(from, job->a.cols, sizeof(int64_t));
}

static void on_strips(const exchange *job, void (*work)(const void *, int64_t, team)) {
    const bool is_shared = job->a.rows * job->a.cols >= LEAST_SHARED_ENTRIES;
    const team crew = {.threads = is_shared ? ordlu_thread_count() : 1};
    TYPED(share_out)(crew, divide_up(job->a.cols, STRIP), work, job);
}

/* In bands of rows, which keep the lines of a row-major matrix in the cache. */
static void gather_strip(const void *data, int64_t number, team solo) {
    (void)solo;
    const exchange *job = data;
    const int64_t height = job->a.row_major ? 256 : job->a.rows;
    for (int64_t i = 0; i < job->a.rows; i += height)
        for (int64_t j = number * STRIP; j < min64((number + 1) * STRIP, job->a.cols); j++) {
            const int64_t rows = min64(height, job->a.rows - i);
            const matrix to = block(job->copy, i, job->place_of[j], rows, 1);
            TYPED(copy)(block(job->a, i, j, rows, 1), to);
        }
}

static void clear_lower_strip(const void *data, int64_t number, team solo) {
    (void)solo;
    const exchange *job = data;
    for (int64_t j = number * STRIP; j < min64((number + 1) * STRIP, job->rank); j++)
        TYPED(fill)(block(job->copy, j + 1, j, job->rank - j - 1, 1), 0);
}

/* L stays where it is, and the columns of U go from the copy's order to that of the packing. */
static void pack_strip(const void *data, int64_t number, team solo) {
    (void)solo;
    const exchange *job = data;
    const int64_t first = number * STRIP, end = min64(first + STRIP, job->a.cols);
    TYPED(active_kernels)
    ()->copy(column_range(job->copy, first, end), column_range(job->a, first, end), false);
    for (int64_t k = first; k < end; k++) {
        const int64_t from = job->place_of[job->packing[k]], height = min64(k + 1, job->rank);
        if (from == k)
            continue;
        const int64_t stored = min64(from + 1, height);
        TYPED(copy)(block(job->copy, 0, from, stored, 1), block(job->a, 0, k, stored, 1));
        TYPED(fill)(block(job->a, stored, k, height - stored, 1), 0);
    }
}

static ordlu_status pivot_on(exchange *job, matrix a, double share, ordlu_zero zero,
                             ordlu_factors **result) {
    const ordlu_options options = next_stage(&job->progress, share, ORDLU_FORM_PIVOTED, zero);
    const int layout = a.row_major ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR;
    return TYPED(factor)(layout, a.rows, a.cols, a.data, a.stride, &options, result);
}

static ordlu_status pivot_in_order(exchange *job, double share, ordlu_zero zero,
                                   ordlu_factors **result) {
    for (int64_t k = 0; k < job->a.cols; k++)
        job->place_of[job->order[k]] = k;
    on_strips(job, gather_strip);
    return pivot_on(job, job->copy, share, zero, result);
}

static ordlu_status choose_columns(exchange *job) {
    for (int64_t j = 0; j < job->a.cols; j++)
        job->order[j] = j;
    ordlu_factors *found;
    ordlu_status status = pivot_in_order(job, 0.33, ORDLU_ZERO_AUTO, &found);
    job->rank = ordlu_rank(found);
    ordlu_free(found);
    if (status != ORDLU_OK)
        return status;
    on_strips(job, clear_lower_strip);
    const matrix u = row_range(job->copy, 0, job->rank);
    status = pivot_on(job, transposed(u), 0.5, ORDLU_ZERO_STRICT, &found);
    if (status == ORDLU_OK)
        ordlu_list_in_order(found, true, job->order);
    ordlu_free(found);
    return status;
}

static ordlu_status factor_exchanged(exchange *job, ordlu_factors *factors) {
    ordlu_factors *found;
    const ordlu_status status = pivot_in_order(job, 0.99, job->progress.options.zero, &found);
    if (status != ORDLU_OK)
        return status;
    job->rank = found->rank;
    for (int64_t t = 0; t < found->rank; t++)
        found->pivots[t].column = job->order[found->pivots[t].column];
    ordlu_record_pivots(factors, found->pivots, found->rank);
    factors->certain = found->certain;
    factors->growth = found->growth;
    factors->dropped = found->dropped;
    ordlu_free(found);
    return ORDLU_OK;
}

ordlu_status TYPED(factor_two_sided)(matrix a, bool keeps_factors, const ordlu_options *options,
                                     ordlu_factors *factors) {
    exchange job = {.a = a, .progress.options = *options};
    arena measured = {NULL, 0};
    carve_exchange(&job, &measured);
    void *memory = ordlu_allocate_large(bytes_needed(&measured));
    if (!memory)
        return ordlu_fail_memory();
    carve_exchange(&job, &(arena){memory, 0});

    ordlu_status status = choose_columns(&job);
    if (status == ORDLU_OK)
        status = factor_exchanged(&job, factors);
    if (status == ORDLU_ERROR_OVERFLOW)
        status = ordlu_fail(status, "the factors overflow, even with pivoting");
    if (status == ORDLU_OK && keeps_factors) {
        ordlu_list_in_order(factors, false, job.packing);
        on_strips(&job, pack_strip);
    }
    free(memory);
    return status;
}
