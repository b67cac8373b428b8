/* |A - LU| / |A|, tile by tile. */
#include <stdlib.h>

#include "band/residual.h"
#include "base/error.h"
#include "platform/blas.h"
#include "platform/threads.h"
#include "solve/checks.h"
#include "solve/order.h"
#include "solve/panels.h"
#include "solve/unpack.h"

/* sum * 4^exponent, which neither overflows nor underflows. */
typedef struct {
    double sum;
    int exponent;
} squares;

typedef struct {
    squares original, difference;
} tile_squares;

static squares add_squares(squares a, squares b) {
    if (a.sum == 0 || b.sum == 0)
        return a.sum == 0 ? b : a;
    const int top = a.exponent > b.exponent ? a.exponent : b.exponent;
    return (squares){ldexp(a.sum, 2 * (a.exponent - top)) + ldexp(b.sum, 2 * (b.exponent - top)),
                     top};
}

/* `a` has no padding. */
static squares sum_squares(matrix a) {
    const real *parts = (const real *)a.data;
    const int64_t count = a.rows * a.cols * PARTS;
    double largest = DBL_MIN, sum = 0;
#pragma omp simd reduction(max : largest)
    for (int64_t i = 0; i < count; i++)
        largest = fabs((double)parts[i]) > largest ? fabs((double)parts[i]) : largest;
    const int exponent = isfinite(largest) ? ilogb(largest) : 0;
    const double scale = ldexp(1, -exponent);
#pragma omp simd reduction(+ : sum)
    for (int64_t i = 0; i < count; i++)
        sum += (parts[i] * scale) * (parts[i] * scale);
    return (squares){sum, exponent};
}

static int64_t tile_area(matrix a) {
    return min64(TILE, a.rows) * min64(TILE, a.cols);
}

typedef struct {
    const ordlu_factors *factors;
    matrix packed, a;
    const int64_t *row_order, *column_order; /* of A in `packed`; NULL where none has moved */
    tile_squares *tiles;
} residual_job;

/* LU is formed before A is subtracted. Subtracting its terms from A one by one would repeat the
 * rounding errors of the elimination, and so hide them. */
static tile_squares measure_tile(const residual_job *job, int64_t i, int64_t j, scalar *scratch) {
    const ordlu_factors *factors = job->factors;
    const matrix packed = job->packed, a = job->a;
    const int64_t rows = min64(TILE, a.rows - i), cols = min64(TILE, a.cols - j);
    const int64_t used = factors->rank > 0 ? slot_of(factors, factors->rank - 1) + 1 : 0;
    const int64_t inside = min64(used, min64(i, j));
    const int64_t on_diagonal = min64(used, min64(i + rows, j + cols)) - inside;
    const matrix product = dense(scratch, rows, cols, a.row_major);
    const matrix lower = dense(scratch + tile_area(a), rows, on_diagonal, a.row_major);
    const matrix upper = dense(scratch + 2 * tile_area(a), on_diagonal, cols, a.row_major);

    TYPED(fill)(product, 0);
    if (inside > 0) {
        const matrix left = block(packed, i, 0, rows, inside);
        TYPED(blas_add_product)(1, left, block(packed, 0, j, inside, cols), product);
    }
    if (on_diagonal > 0) {
        TYPED(unpack_lower)(factors, packed, i, inside, lower);
        TYPED(unpack_upper)(packed, inside, j, upper);
        TYPED(blas_add_product)(1, lower, upper, product);
    }

    const matrix original = dense(lower.data, rows, cols, a.row_major);
    if (job->column_order)
        for (int64_t k = 0; k < cols; k++) {
            const matrix column = block(a, 0, job->column_order[j + k], a.rows, 1);
            TYPED(copy_rows)
            (rows, column, job->row_order + i, column_range(original, k, k + 1), NULL);
        }
    else if (job->row_order)
        TYPED(copy_rows)(rows, column_range(a, j, j + cols), job->row_order + i, original, NULL);
    else
        TYPED(copy)(block(a, i, j, rows, cols), original);
    for (int64_t k = 0; k < rows * cols; k++)
        product.data[k] -= original.data[k];
    return (tile_squares){sum_squares(original), sum_squares(product)};
}

static void measure_numbered_tile(const void *data, int64_t number, team solo) {
    const residual_job *job = data;
    const int64_t down = divide_up(job->a.rows, TILE);
    job->tiles[number] =
        measure_tile(job, number % down * TILE, number / down * TILE, solo.scratch);
}

static double relative_norm(const tile_squares *tiles, int64_t count) {
    squares original = {0, 0}, difference = {0, 0};
    for (int64_t t = 0; t < count; t++) {
        original = add_squares(original, tiles[t].original);
        difference = add_squares(difference, tiles[t].difference);
    }
    if (original.sum == 0)
        original = (squares){1, 0};
    return ldexp(sqrt(difference.sum / original.sum), difference.exponent - original.exponent);
}

static ordlu_status measure(const ordlu_factors *factors, matrix packed, matrix a,
                            double *residual) {
    const int64_t count = divide_up(a.rows, TILE) * divide_up(a.cols, TILE);
    team crew = {.threads = (int)min64(ordlu_thread_count(), count),
                 .scratch_per_thread = aligned_count(3 * tile_area(a))};
    crew.scratch = malloc((size_t)(crew.threads * crew.scratch_per_thread) * sizeof(scalar));
    tile_squares *tiles = malloc((size_t)count * sizeof *tiles);
    int64_t *orders = malloc((size_t)(a.rows + a.cols) * sizeof *orders);
    ordlu_status status = crew.scratch && tiles && orders ? ORDLU_OK : ordlu_fail_memory();
    blas_lease lease;
    if (status == ORDLU_OK)
        status = ordlu_begin_serial_blas(crew.threads, true, &lease);
    if (tiles && orders && status == ORDLU_OK) {
        crew.threads = lease.threads;
        ordlu_list_in_order(factors, true, orders);
        ordlu_list_in_order(factors, false, orders + a.rows);
        const residual_job job = {factors,
                                  packed,
                                  a,
                                  has_moved(factors, true) ? orders : NULL,
                                  has_moved(factors, false) ? orders + a.rows : NULL,
                                  tiles};
        TYPED(share_out)(crew, count, measure_numbered_tile, &job);
        ordlu_end_serial_blas(&lease);
        *residual = relative_norm(tiles, count);
        if (!isfinite(*residual))
            status = ordlu_fail(ORDLU_ERROR_OVERFLOW, "computing LU overflowed the scalar type");
    }
    free(orders);
    free(tiles);
    free(crew.scratch);
    return status;
}

ordlu_status TYPED(residual)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                             const scalar *a, int64_t lda, double *residual) {
    coefficients packed, original;
    ordlu_status status = TYPED(check_packed)(factors, lu, ldlu, &packed);
    if (status != ORDLU_OK)
        return status;
    if (!residual)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "residual is NULL");
    status = TYPED(check_stored)("a", storage_of(factors), a, lda, &original);
    if (status == ORDLU_OK)
        status = TYPED(check_finite)("a", original);
    if (status != ORDLU_OK)
        return status;
    if (factors->rows == 0 || factors->cols == 0) {
        *residual = 0;
        return ORDLU_OK;
    }
    return original.is_band
               ? TYPED(band_residual)(factors, packed.entries, original.entries, residual)
               : measure(factors, packed.whole, original.whole, residual);
}
