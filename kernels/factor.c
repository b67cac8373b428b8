/* Elimination on the diagonal, left-looking, so that each entry is loaded and stored once. */
#include "kernels/routines.h"
#include "kernels/tile.h"

enum { DIAGONAL_VECTORS = (TILE_COLS + LANES - 1) / LANES };

/* Factors the square at (first, first). Stores nothing unless every pivot is ordinary. */
INLINE bool factor_diagonal(tile_height height, const matrix *a, const strip *columns,
                            int64_t first, divisor *pivots) {
    tile t;
    load_tile(height, &t, columns, first);
    update_tile(height, &t, a->data + first, a->stride, columns, first);

    EACH_COLUMN(c) {
        const int v = c / LANES, lane = c % LANES;
        if (v < height.vectors && c < height.rows) {
            const broadcast entry = broadcast_lane(t.column[c][v], lane);
            const scalar pivot = make_scalar(entry.re[0], entry.im[0]);
            if (!is_ordinary(pivot))
                return false;
            pivots[c] = divisor_of(pivot);

            const mask finished = first_lanes(lane + 1);
            vec multipliers[TILE_VECTORS];
            EACH_VECTOR(below, height) {
                if (below >= v) {
                    const vec x = t.column[c][below], l = divide_soon(x, &pivots[c]);
                    multipliers[below] = below == v ? select_lanes(finished, splat(0), l) : l;
                    t.column[c][below] = below == v ? select_lanes(finished, x, l) : l;
                }
            }
            EACH_COLUMN(later) {
                if (later > c)
                    eliminate_below(height, t.column[later], v, lane, multipliers);
            }
        }
    }
    store_tile(height, &t, columns, first);
    return true;
}

static bool factor_strip(const matrix *a, int64_t first) {
    const strip columns = strip_at(*a, first);
    const int width = columns.cols;
    divisor pivots[TILE_COLS];
    bool factored = false;
    if (width == DIAGONAL_VECTORS * LANES)
        factored = factor_diagonal(full_height(DIAGONAL_VECTORS), a, &columns, first, pivots);
    else if (DIAGONAL_VECTORS > 1 && width > LANES)
        factored = factor_diagonal(partial_height(2, width), a, &columns, first, pivots);
    else
        factored = factor_diagonal(partial_height(1, width), a, &columns, first, pivots);

    if (factored && first + width < a->rows) {
        const matrix below = row_range(*a, first + width, a->rows);
        KERNEL(solve_upper_strip)(a, &below, first, pivots);
    }
    return factored;
}

int64_t KERNEL(factor)(matrix a, int64_t steps) {
    a.row_major = false;
    const matrix pivot_columns = column_range(a, 0, steps);
    int64_t done = 0, solved = 0;
    while (done < steps) {
        solved = min64(done + TILE_COLS, steps);
        if (done > 0)
            KERNEL(solve_lower)(a, block(a, 0, done, done, solved - done));
        if (!factor_strip(&pivot_columns, done))
            break;
        done = solved;
    }
    if (done > 0 && done < a.cols) {
        /* U12 = inverse(L11) A12, then A22 -= L21 U12 */
        const matrix top = row_range(a, 0, done), bottom = row_range(a, done, a.rows);
        KERNEL(solve_lower)(a, column_range(top, solved, a.cols));
        const matrix l21 = column_range(bottom, 0, done), u12 = column_range(top, done, a.cols);
        KERNEL(update)(l21, u12, column_range(bottom, done, a.cols));
    }
    return done;
}
