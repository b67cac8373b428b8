#include "solve/product.h"

#include "arithmetic/arithmetic.h"
#include "platform/blas.h"

/* A smaller product is not worth a second thread. */
enum { LEAST_SHARED_PRODUCTS = 1 << 17 };

/* A narrow product is bound by memory, and wants long lines of A. */
enum { NARROW_TILE_ROWS = 1024, ROW_MULTIPLE = 16, WIDE = 24 };

static operand oriented_part(operand a, int how, int64_t i, int64_t j, int64_t rows, int64_t cols) {
    return how & TRANSPOSED ? part(a, j, i, cols, rows) : part(a, i, j, rows, cols);
}

/* Y -= A X on our own kernel, which reads A along its rows and packs only X. */
static void subtract_wide(scalar *scratch, matrix a, matrix x, matrix y) {
    enum { DEPTH = 192 };
    const arithmetic math = {TYPED(active_kernels)(), 0};
    for (int64_t k = 0; k < x.rows; k += DEPTH) {
        const matrix part = column_range(a, k, min64(k + DEPTH, x.rows));
        const matrix by_rows = a.row_major ? part : dense(scratch, part.rows, part.cols, true);
        if (!a.row_major)
            math.kernels->copy(part, by_rows, false);
        TYPED(update)(math, by_rows, row_range(x, k, k + part.cols), y);
    }
}

/* Takes the whole inner dimension at once where it lies in place, and otherwise as much at a time
 * as the scratch holds. */
static void add_tile(scalar *scratch, scalar alpha, operand a, int how, matrix x, matrix y) {
    const bool magnitudes = how & MAGNITUDES;
    matrix plain;
    const bool whole = !magnitudes && TYPED(find_in_place)(a, &plain);
    const int64_t step = whole ? x.rows : (int64_t)TILE * TILE / y.rows;
    for (int64_t k = 0; k < x.rows; k += step) {
        const int64_t depth = min64(step, x.rows - k);
        const operand piece = oriented_part(a, how, 0, k, y.rows, depth);
        if (is_above_diagonal(piece))
            continue;
        if (!whole && (magnitudes || !TYPED(find_in_place)(piece, &plain))) {
            plain = dense(scratch, piece.rows, piece.cols, a.stored.row_major);
            TYPED(gather_operand)(piece, magnitudes, plain);
        }
        const matrix left = how & TRANSPOSED ? transposed(plain) : plain;
        if (whole && alpha == -1 && y.cols >= WIDE && x.row_major && y.row_major)
            subtract_wide(scratch, left, x, y);
        else
            TYPED(blas_add_product)(alpha, left, row_range(x, k, k + depth), y);
    }
}

typedef struct {
    scalar alpha;
    operand a;
    int how;
    matrix x, y;
    int64_t tile_rows;
} product_job;

static void add_numbered_tile(const void *data, int64_t number, team solo) {
    const product_job *job = data;
    const int64_t i = number * job->tile_rows, rows = min64(job->tile_rows, job->y.rows - i);
    add_tile(solo.scratch, job->alpha, oriented_part(job->a, job->how, i, 0, rows, job->x.rows),
             job->how, job->x, row_range(job->y, i, i + rows));
}

void TYPED(add_product)(team crew, scalar alpha, operand a, int how, matrix x, matrix y) {
    if (is_empty(x) || is_empty(y))
        return;
    const bool is_shared = y.rows * x.rows >= LEAST_SHARED_PRODUCTS / y.cols;
    /* Equal tiles, in an even number where they are shared. */
    const int64_t pairs =
        divide_up(y.rows, 2 * (int64_t)(y.cols <= NARROW ? NARROW_TILE_ROWS : TILE));
    const int64_t tile_rows =
        round_up(divide_up(y.rows, is_shared ? 2 * pairs : pairs), ROW_MULTIPLE);
    const product_job job = {alpha, a, how, x, y, tile_rows};
    TYPED(share_out)(crew, divide_up(y.rows, tile_rows), add_numbered_tile, &job);
}
