#include "solve/terms.h"

#include "platform/blas.h"
#include "solve/sizes.h"

/* A block of a narrow product is long in the direction of memory, and stays in the cache. */
enum { BAND_ROWS = 512, BLOCK_COLUMNS = 32, ROW_MAJOR_BAND_ROWS = 48, ROW_MAJOR_COLUMNS = 1024 };

/* The entries of a row that one plain sum takes, and how many sums run side by side. */
enum { RUN = 256, LANES = 64 / sizeof(scalar) };

enum { TILE_COLUMNS = 128 };

typedef struct {
    matrix a, x, x_sizes, product, terms; /* without a product, only the terms are wanted */
    const block_visitor *also;
    int64_t band_rows;
} terms_job;

typedef struct {
    scalar sum[BAND_ROWS], lost[BAND_ROWS];
    real size[BAND_ROWS];
} band_sums;

/* Compensated summation. One large term would otherwise cost a rounding at each later step, and
 * refinement would stall above the roundoff. */
static inline void accumulate(band_sums *to, int64_t i, scalar value) {
    const scalar before = to->sum[i], after = before + value, taken = after - before;
    to->lost[i] += (before - (after - taken)) + (value - taken);
    to->sum[i] = after;
}

/* So many more columns lie `beyond` the block, and may be prefetched. */
static inline __attribute__((always_inline)) void add_columns(matrix a, int64_t beyond,
                                                              const scalar *x, const real *x_sizes,
                                                              bool multiplies, band_sums *to) {
    enum { AT_ONCE = 4, PREFETCHED_ROWS = 4 * LANES };
    scalar sum[BAND_ROWS];
    for (int64_t i = 0; i < a.rows; i++)
        sum[i] = 0;
    for (int64_t k = 0; k < a.cols; k += AT_ONCE) {
        const scalar *c[AT_ONCE];
        scalar v[AT_ONCE];
        real s[AT_ONCE];
        for (int q = 0; q < AT_ONCE; q++) {
            const bool exists = k + q < a.cols;
            c[q] = at(a, 0, exists ? k + q : k);
            v[q] = exists ? x[k + q] : 0;
            s[q] = exists ? x_sizes[k + q] : 0;
        }
        const int64_t ahead = k + 2 * AT_ONCE <= a.cols + beyond ? AT_ONCE * a.stride : 0;
        for (int64_t top = 0; top < a.rows; top += PREFETCHED_ROWS) {
            const int64_t end = min64(top + PREFETCHED_ROWS, a.rows);
            for (int64_t i = top; i < end; i += LANES)
                for (int q = 0; q < AT_ONCE; q++)
                    __builtin_prefetch(c[q] + ahead + i, 0, 2);
#pragma omp simd
            for (int64_t i = top; i < end; i++) {
                const scalar a0 = c[0][i], a1 = c[1][i], a2 = c[2][i], a3 = c[3][i];
                if (multiplies)
                    sum[i] +=
                        (times(a0, v[0]) + times(a1, v[1])) + (times(a2, v[2]) + times(a3, v[3]));
                to->size[i] += (size_of(a0) * s[0] + size_of(a1) * s[1]) +
                               (size_of(a2) * s[2] + size_of(a3) * s[3]);
            }
        }
    }
    for (int64_t i = 0; i < a.rows && multiplies; i++)
        accumulate(to, i, sum[i]);
}

static inline __attribute__((always_inline)) void
add_rows(matrix a, const scalar *x, const real *x_sizes, bool multiplies, band_sums *to) {
    for (int64_t i = 0; i < a.rows; i++)
        for (int64_t first = 0; first < a.cols; first += RUN) {
            const scalar *row = at(a, i, 0), *next = at(a, min64(i + 1, a.rows - 1), 0);
            const int64_t end = min64(first + RUN, a.cols);
            scalar sum[LANES] = {0};
            real size[LANES] = {0};
            int64_t k = first;
            for (; k + LANES <= end; k += LANES) {
                __builtin_prefetch(next + k, 0, 2);
#pragma omp simd
                for (int q = 0; q < LANES; q++) {
                    if (multiplies)
                        sum[q] += times(row[k + q], x[k + q]);
                    size[q] += size_of(row[k + q]) * x_sizes[k + q];
                }
            }
            scalar run_sum = 0;
            real run_size = 0;
            for (; k < end; k++) {
                run_sum += times(row[k], x[k]);
                run_size += size_of(row[k]) * x_sizes[k];
            }
            for (int q = 0; q < LANES; q++) {
                run_sum += sum[q];
                run_size += size[q];
            }
            if (multiplies)
                accumulate(to, i, run_sum);
            to->size[i] += run_size;
        }
}

static void add_block(const terms_job *job, matrix a, int64_t first, int64_t j, band_sums *to) {
    scalar x[ROW_MAJOR_COLUMNS];
    real x_sizes[ROW_MAJOR_COLUMNS];
    for (int64_t k = 0; k < a.cols; k++) {
        x[k] = *at(job->x, first + k, j);
        x_sizes[k] = size_at(job->x_sizes, first + k, j);
    }
    if (a.row_major && job->product.data)
        add_rows(a, x, x_sizes, true, to);
    else if (a.row_major)
        add_rows(a, x, x_sizes, false, to);
    else if (job->product.data)
        add_columns(a, job->a.cols - first - a.cols, x, x_sizes, true, to);
    else
        add_columns(a, job->a.cols - first - a.cols, x, x_sizes, false, to);
}

static void sum_narrow_band(const void *data, int64_t number, team solo) {
    (void)solo;
    const terms_job *job = data;
    const int64_t top = number * job->band_rows, rows = min64(job->band_rows, job->a.rows - top);
    const int64_t step = job->a.row_major ? ROW_MAJOR_COLUMNS : BLOCK_COLUMNS;
    band_sums sums[NARROW];
    for (int64_t j = 0; j < job->x.cols; j++)
        for (int64_t i = 0; i < rows; i++)
            sums[j].sum[i] = sums[j].lost[i] = sums[j].size[i] = 0;
    for (int64_t k = 0; k < job->a.cols; k += step) {
        const matrix part = block(job->a, top, k, rows, min64(step, job->a.cols - k));
        for (int64_t j = 0; j < job->x.cols; j++)
            add_block(job, part, k, j, &sums[j]);
        if (job->also)
            job->also->visit(job->also->data, part, top, k);
    }
    for (int64_t j = 0; j < job->x.cols; j++)
        for (int64_t i = 0; i < rows; i++) {
            *at(job->terms, top + i, j) = sums[j].size[i];
            if (job->product.data)
                *at(job->product, top + i, j) = sums[j].sum[i] + sums[j].lost[i];
        }
}

static void sum_wide_tile(const void *data, int64_t number, team solo) {
    const terms_job *job = data;
    const int64_t across = divide_up(job->x.cols, TILE_COLUMNS);
    const int64_t i = number / across * TILE, j = number % across * TILE_COLUMNS;
    const int64_t rows = min64(TILE, job->a.rows - i), cols = min64(TILE_COLUMNS, job->x.cols - j);
    const matrix product = block(job->product, i, j, rows, cols);
    const matrix terms = block(job->terms, i, j, rows, cols);
    TYPED(fill)(product, 0);
    TYPED(fill)(terms, 0);
    for (int64_t k = 0; k < job->a.cols; k += TILE) {
        const int64_t depth = min64(TILE, job->a.cols - k);
        const matrix part = block(job->a, i, k, rows, depth);
        const matrix sizes = dense(solo.scratch, rows, depth, part.row_major);
        TYPED(take_sizes)(transposed(as_stored(part)), 1, 0, transposed(as_stored(sizes)));
        TYPED(blas_add_product)(1, part, block(job->x, k, j, depth, cols), product);
        TYPED(blas_add_product)(1, sizes, block(job->x_sizes, k, j, depth, cols), terms);
    }
}

static void sum_narrow(team crew, terms_job job) {
    job.band_rows = job.a.row_major ? ROW_MAJOR_BAND_ROWS : BAND_ROWS;
    TYPED(share_out)(crew, divide_up(job.a.rows, job.band_rows), sum_narrow_band, &job);
}

void TYPED(sum_terms)(team crew, matrix a, matrix x, matrix x_sizes, matrix product, matrix terms) {
    const terms_job job = {.a = a, .x = x, .x_sizes = x_sizes, .product = product, .terms = terms};
    const int64_t tiles = divide_up(a.rows, TILE) * divide_up(x.cols, TILE_COLUMNS);
    if (x.cols <= NARROW)
        sum_narrow(crew, job);
    else
        TYPED(share_out)(crew, tiles, sum_wide_tile, &job);
}

void TYPED(sum_rows)(team crew, matrix a, matrix weights, matrix sizes, const block_visitor *also) {
    sum_narrow(crew,
               (terms_job){.a = a, .x = weights, .x_sizes = weights, .terms = sizes, .also = also});
}
