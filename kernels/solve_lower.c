/* B = inverse(L) B. Each tile takes its update and its substitution in one stay in registers. */
#include "kernels/routines.h"
#include "kernels/tile.h"

INLINE void solve_rows(tile_height height, const matrix *l, const strip *b, int64_t row) {
    tile t;
    load_tile(height, &t, b, row);
    update_tile(height, &t, l->data + row, l->stride, b, row);

    EACH_VECTOR(v, height) {
        const int lanes = v < height.vectors - 1 ? LANES : height.rows - v * LANES - 1;
        const scalar *column = l->data + row + (row + (int64_t)v * LANES) * l->stride;
        ROLLED for (int lane = 0; lane < lanes; lane++, column += l->stride) {
            vec multipliers[TILE_VECTORS];
            EACH_VECTOR(below, height) {
                if (below >= v)
                    multipliers[below] = load_vector(height, column, below);
            }
            multipliers[v] = select_lanes(first_lanes(lane + 1), splat(0), multipliers[v]);
            EACH_COLUMN(c) {
                eliminate_below(height, t.column[c], v, lane, multipliers);
            }
        }
    }
    store_tile(height, &t, b, row);
}

void KERNEL(solve_lower)(matrix l, matrix b) {
    for (int64_t j = 0; j < b.cols; j += TILE_COLS) {
        const strip columns = strip_at(b, j);
        for (int64_t i = 0; i < b.rows; i += TILE_ROWS)
            WITH_HEIGHT(b.rows - i, solve_rows, &l, &columns, i);
    }
}
