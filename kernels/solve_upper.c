/* B = B inverse(U). Each tile takes its update and its substitution in one stay in registers. */
#include "kernels/routines.h"
#include "kernels/tile.h"

/* Unless NULL, `undivided` receives the tile as it was before each division. */
INLINE void solve_rows(tile_height height, const strip *u, const matrix *b, const strip *target,
                       int64_t first, const divisor *pivots, int64_t row, tile *undivided) {
    tile t;
    load_tile(height, &t, target, row);
    update_tile(height, &t, b->data + row, b->stride, u, first);

    EACH_COLUMN(c) {
        if (c < target->cols) {
            EACH_VECTOR(v, height) {
                if (undivided)
                    undivided->column[c][v] = t.column[c][v];
                t.column[c][v] = divide(t.column[c][v], &pivots[c]);
                store_vector(height, target->column[c] + row, v, t.column[c][v]);
            }
            EACH_COLUMN(later) {
                if (later > c) {
                    const broadcast entry = broadcast_from(u->column[later] + first + c);
                    EACH_VECTOR(v, height) {
                        t.column[later][v] =
                            subtract_multiple(t.column[later][v], t.column[c][v], entry);
                    }
                }
            }
        }
    }
}

void KERNEL(solve_upper_strip)(const matrix *u, const matrix *b, int64_t first,
                               const divisor *pivots, const matrix *mirror) {
    const strip upper = strip_at(*u, first), target = strip_at(*b, first);
    tile undivided;
    for (int64_t i = 0; i < b->rows; i += TILE_ROWS) {
        WITH_HEIGHT(b->rows - i, solve_rows, &upper, b, &target, first, pivots, i,
                    mirror ? &undivided : NULL);
        if (mirror) {
            const int64_t rows = min64(TILE_ROWS, b->rows - i);
            const matrix kept = {(scalar *)&undivided, target.cols, rows, TILE_ROWS, true};
            KERNEL(copy)(kept, block(*mirror, first, i, target.cols, rows), true);
        }
    }
}

static void divide_column(scalar *column, int64_t rows, scalar pivot) {
    const divisor d = divisor_of(pivot);
    for (int64_t i = 0; i < rows; i += LANES)
        store_up_to(column + i, rows - i, divide(load_up_to(column + i, rows - i), &d));
}

static void solve_by_strips(matrix u, matrix b, bool unit, const matrix *mirror) {
    /* Every strip reads those before it, so take no more rows than stay in the cache. */
    enum { ROWS_AT_ONCE = 384 / PARTS };
    for (int64_t i = 0; i < b.rows; i += ROWS_AT_ONCE) {
        const matrix rows = row_range(b, i, min64(i + ROWS_AT_ONCE, b.rows));
        const matrix image = mirror ? column_range(*mirror, i, i + rows.rows) : rows;
        for (int64_t j = 0; j < b.cols; j += TILE_COLS) {
            divisor pivots[TILE_COLS];
            for (int64_t c = 0; c < min64(TILE_COLS, b.cols - j); c++)
                pivots[c] = unit ? (divisor){1, 1, 1} : divisor_of(*at(u, j + c, j + c));
            KERNEL(solve_upper_strip)(&u, &rows, j, pivots, mirror ? &image : NULL);
        }
    }
}

void KERNEL(solve_upper)(matrix u, matrix b) {
    if (b.cols == 1)
        divide_column(b.data, b.rows, *u.data);
    else
        solve_by_strips(u, b, false, NULL);
}

void KERNEL(solve_unit_upper)(matrix u, matrix b) {
    solve_by_strips(u, b, true, NULL);
}

void KERNEL(solve_mirrored)(matrix u, matrix b, matrix mirror) {
    solve_by_strips(u, b, false, &mirror);
}
