/* C -= A B */
#include "routines.h"
#include "tile.h"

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

void KERNEL(update)(matrix a, matrix b, matrix c) {
    for (int64_t j = 0; j < c.cols; j += TILE_COLS) {
        const strip right = strip_at(b, j), target = strip_at(c, j);
        if (target.cols == 1) {
            for (int64_t i = 0; i < c.rows; i += TILE_ROWS)
                WITH_HEIGHT(c.rows - i, update_column_rows, &a, right.column[0], target.column[0],
                            i);
        } else {
            for (int64_t i = 0; i < c.rows; i += TILE_ROWS)
                WITH_HEIGHT(c.rows - i, update_rows, &a, &right, &target, i);
        }
    }
}
