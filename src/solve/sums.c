#include "solve/sums.h"

#include "arithmetic/arithmetic.h"
#include "platform/blas.h"
#include "platform/tuning.h"
#include "solve/sizes.h"

/* Smaller products are not worth waking the other threads. */
enum { LEAST_SHARED_ENTRIES = 1 << 16, LEAST_SHARED_PRODUCTS = 1 << 19 };

/* A block is long in the direction of memory, and stays in the cache for all the vectors. */
enum { BLOCK_LENGTH = 2048, BLOCK_LINES = 16, BAND_ROWS = 128, ROW_MULTIPLE = 16 };

typedef struct {
    sum_kind kind;
    coefficients a;
    sum_panels v;
    int64_t tile_rows;
} sum_job;

static sum_vectors vectors_at(const sum_job *job, int64_t i, int64_t k, int64_t j) {
    const sum_panels *v = &job->v;
    const bool has_tails = job->kind == SUM_EXACT;
    return (sum_vectors){column_of(v->x, j) + k, has_tails ? column_of(v->x_tail, j) + k : NULL,
                         column_of(v->y, j) + i, has_tails ? column_of(v->y_tail, j) + i : NULL};
}

static void add_dense_rows(const sum_job *job, int64_t top, int64_t end) {
    const sum_kernel_table *kernels = ACTIVE_TABLE(sum_kernels);
    const matrix a = job->a.whole;
    const int64_t lines = job->v.x.cols > 1 ? BLOCK_LINES : max64(a.rows, a.cols);
    const int64_t height = a.row_major ? lines : BLOCK_LENGTH;
    const int64_t width = a.row_major ? BLOCK_LENGTH : lines;
    for (int64_t i = top; i < end; i += height)
        for (int64_t k = 0; k < a.cols; k += width) {
            const matrix part = block(a, i, k, min64(height, end - i), min64(width, a.cols - k));
            for (int64_t j = 0; j < job->v.x.cols; j++) {
                const sum_vectors v = vectors_at(job, i, k, j);
                kernels->add_block(job->kind, &part, &v);
            }
        }
}

/* A diagonal at a time, which fills the vectors however narrow the band is. */
static void add_band_rows(const sum_job *job, int64_t top, int64_t end) {
    const sum_kernel_table *kernels = ACTIVE_TABLE(sum_kernels);
    const band a = job->a.entries;
    scalar entries[BAND_ROWS];
    for (; top < end; top += BAND_ROWS)
        for (int64_t shift = -a.below; shift <= a.above; shift++) {
            const int64_t first = max64(top, -shift);
            const int64_t count = min64(min64(top + BAND_ROWS, end), a.cols - shift) - first;
            for (int64_t i = 0; i < count; i++)
                entries[i] = *band_at(a, first + i, first + i + shift);
            for (int64_t j = 0; j < job->v.x.cols && count > 0; j++) {
                const sum_vectors v = vectors_at(job, first, first + shift, j);
                kernels->add_diagonal(job->kind, entries, count, &v);
            }
        }
}

static void add_wide_rows(const sum_job *job, int64_t top, int64_t end, scalar *scratch) {
    const matrix a = row_range(job->a.whole, top, end), y = row_range(job->v.y, top, end);
    if (job->kind == SUM_PLAIN) {
        TYPED(update)((arithmetic){.kernels = TYPED(active_kernels)()}, a, job->v.x, y);
        return;
    }
    for (int64_t k = 0; k < a.cols; k += TILE) {
        const matrix part = column_range(a, k, min64(k + TILE, a.cols));
        const matrix sizes = dense(scratch, part.rows, part.cols, part.row_major);
        TYPED(take_sizes)(as_stored(part), 1, 0, as_stored(sizes));
        TYPED(blas_add_product)(1, sizes, row_range(job->v.x, k, k + part.cols), y);
    }
}

static void add_tile(const void *data, int64_t number, team solo) {
    const sum_job *job = data;
    const int64_t top = number * job->tile_rows, end = min64(top + job->tile_rows, job->v.y.rows);
    if (sums_by_blas(job->kind, job->a.is_band, job->v.x.cols))
        add_wide_rows(job, top, end, solo.scratch);
    else
        (job->a.is_band ? add_band_rows : add_dense_rows)(job, top, end);
}

void TYPED(add_sums)(team crew, sum_kind kind, coefficients a, sum_panels v) {
    if (is_empty(v.x) || is_empty(v.y))
        return;
    const int64_t rows = v.y.rows, entries = rows * row_length(a.entries);
    /* The kernels give the same bits for any tiles. The BLAS does not, so it gets fixed ones. */
    int64_t tiles = entries * v.x.cols >= LEAST_SHARED_ENTRIES ? crew.threads : 1;
    if (sums_by_blas(kind, a.is_band, v.x.cols)) {
        const bool is_shared = entries >= LEAST_SHARED_PRODUCTS / v.x.cols && kind == SUM_PLAIN;
        tiles = round_up(divide_up(rows, TILE), is_shared ? 2 : 1);
    }
    const sum_job job = {kind, a, v, round_up(divide_up(rows, tiles), ROW_MULTIPLE)};
    TYPED(share_out)(crew, divide_up(rows, job.tile_rows), add_tile, &job);
}
