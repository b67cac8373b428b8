/* C -= A B */
#include "kernels/routines.h"
#include "kernels/tile.h"

/* Packing pays from this many columns of C on, and takes so many of A at a time. */
enum { PACKED_WIDTH = 32, PACKED_DEPTH = 128 };

INLINE void update_rows(tile_height height, const matrix *a, const strip *b, const strip *c,
                        int64_t row) {
    tile t;
    load_tile(height, &t, c, row);
    update_tile(height, &t, a->data + row, a->stride, b, a->cols);
    store_tile(height, &t, c, row);
}

INLINE void update_column_rows(tile_height height, const matrix *a, const scalar *b, scalar *c,
                               int64_t row) {
    vec sum[TILE_VECTORS];
    EACH_VECTOR(v, height) {
        sum[v] = load_vector(height, c + row, v);
    }
    for (int64_t k = 0; k < a->cols; k++) {
        EACH_VECTOR(v, height) {
            const vec left = load_vector(height, a->data + row + k * a->stride, v);
            sum[v] = subtract_multiple(sum[v], left, broadcast_from(b + k));
        }
    }
    EACH_VECTOR(v, height) {
        store_vector(height, c + row, v, sum[v]);
    }
}

/* For TILE_ROWS rows of a wide C. Their part of A is packed once, and stays in the first-level
 * cache whatever its stride and alignment. */
static void update_from_packed(matrix a, matrix b, matrix c) {
    const tile_height height = full_height(TILE_VECTORS);
    _Alignas(VECTOR_BYTES) scalar packed[TILE_ROWS * PACKED_DEPTH];
    for (int64_t k = 0; k < a.cols; k++) {
        EACH_VECTOR(v, height) {
            store_vector(height, packed + k * TILE_ROWS, v,
                         load_vector(height, a.data + k * a.stride, v));
        }
    }
    for (int64_t j = 0; j < c.cols; j += TILE_COLS) {
        const strip right = strip_at(b, j), target = strip_at(c, j);
        const int64_t next_tile = j + 2 * TILE_COLS <= c.cols ? TILE_COLS * c.stride : 0;
        tile t;
        load_tile(height, &t, &target, 0);
        EACH_COLUMN(column) {
            const scalar *next = target.column[column] + next_tile;
            EACH_VECTOR(v, height) {
                __builtin_prefetch(next + v * LANES, 1, 2);
            }
            __builtin_prefetch(next + TILE_ROWS - 1, 1, 2);
        }
        update_tile(height, &t, packed, TILE_ROWS, &right, a.cols);
        store_tile(height, &t, &target, 0);
    }
}

void KERNEL(update)(matrix a, matrix b, matrix c) {
    const int64_t packed_rows = c.cols >= PACKED_WIDTH ? c.rows / TILE_ROWS * TILE_ROWS : 0;
    for (int64_t k = 0; k < a.cols && packed_rows > 0; k += PACKED_DEPTH) {
        const int64_t depth = min64(PACKED_DEPTH, a.cols - k);
        for (int64_t i = 0; i < packed_rows; i += TILE_ROWS)
            update_from_packed(block(a, i, k, TILE_ROWS, depth), row_range(b, k, k + depth),
                               row_range(c, i, i + TILE_ROWS));
    }
    for (int64_t j = 0; j < c.cols; j += TILE_COLS) {
        const strip right = strip_at(b, j), target = strip_at(c, j);
        if (target.cols == 1) {
            for (int64_t i = packed_rows; i < c.rows; i += TILE_ROWS)
                WITH_HEIGHT(c.rows - i, update_column_rows, &a, right.column[0], target.column[0],
                            i);
        } else {
            for (int64_t i = packed_rows; i < c.rows; i += TILE_ROWS)
                WITH_HEIGHT(c.rows - i, update_rows, &a, &right, &target, i);
        }
    }
}
