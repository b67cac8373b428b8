#include "solve/product.h"

#include "platform/blas.h"

/* A single column is bound by memory, and wants long lines of A. */
enum { TILE_COLUMNS = 128, VECTOR_TILE_ROWS = 1024 };

static operand oriented_part(operand a, int how, int64_t i, int64_t j, int64_t rows, int64_t cols) {
    return how & TRANSPOSED ? part(a, j, i, cols, rows) : part(a, i, j, rows, cols);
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
    const int64_t across = divide_up(job->y.cols, TILE_COLUMNS);
    const int64_t i = number / across * job->tile_rows, j = number % across * TILE_COLUMNS;
    const int64_t rows = min64(job->tile_rows, job->y.rows - i);
    const int64_t cols = min64(TILE_COLUMNS, job->y.cols - j), depth = job->x.rows;
    add_tile(solo.scratch, job->alpha, oriented_part(job->a, job->how, i, 0, rows, depth), job->how,
             block(job->x, 0, j, depth, cols), block(job->y, i, j, rows, cols));
}

void TYPED(add_product)(team crew, scalar alpha, operand a, int how, matrix x, matrix y) {
    if (is_empty(x) || is_empty(y))
        return;
    const product_job job = {alpha, a, how, x, y, y.cols == 1 ? VECTOR_TILE_ROWS : TILE};
    const int64_t tiles = divide_up(y.rows, job.tile_rows) * divide_up(y.cols, TILE_COLUMNS);
    TYPED(share_out)(crew, tiles, add_numbered_tile, &job);
}
