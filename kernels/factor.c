/* Elimination on the diagonal, left-looking, so that each entry is loaded and stored once. */
#include "kernels/routines.h"
#include "kernels/tile.h"

enum { DIAGONAL_VECTORS = (TILE_COLS + LANES - 1) / LANES };

/* Subtracts the multipliers of column c, times the mirror image of that column before its division,
 * from a later column. */
INLINE void eliminate_mirrored(tile_height height, vec column[TILE_VECTORS], int later,
                               const vec undivided[TILE_VECTORS],
                               const vec multipliers[TILE_VECTORS]) {
    const int v = later / LANES;
    if (v >= height.vectors)
        return;
    broadcast entry = broadcast_lane(undivided[v], later % LANES);
    entry.im = -entry.im;
    EACH_VECTOR(below, height) {
        if (below >= v)
            column[below] = subtract_multiple(column[below], multipliers[below], entry);
    }
}

/* Factors the square at (first, first). Stores nothing unless every pivot is ordinary. `rule` is
 * NULL for the plain one, and `hermitian` is a constant. */
INLINE bool factor_diagonal(tile_height height, const matrix *a, const strip *columns,
                            int64_t first, divisor *pivots, const diagonal_rule *rule,
                            bool hermitian) {
    tile t;
    scalar diagonal[TILE_COLS], kept[TILE_COLS][DIAGONAL_VECTORS * LANES] = {0};
    load_tile(height, &t, columns, first);
    update_tile(height, &t, a->data + first, a->stride, columns, first);

    EACH_COLUMN(c) {
        const int v = c / LANES, lane = c % LANES;
        if (v < height.vectors && c < height.rows) {
            const broadcast entry = broadcast_lane(t.column[c][v], lane);
            scalar pivot = make_scalar(entry.re[0], hermitian ? 0 : entry.im[0]);
            if (rule && rule->added)
                pivot = floored(rule, first + c, pivot);
            if (!is_ordinary(pivot))
                return false;
            diagonal[c] = pivot;
            pivots[c] = divisor_of(pivot);

            const mask finished = first_lanes(lane + 1);
            vec undivided[TILE_VECTORS], multipliers[TILE_VECTORS];
            EACH_VECTOR(below, height) {
                if (below >= v) {
                    const vec x = t.column[c][below], l = divide_soon(x, &pivots[c]);
                    undivided[below] = x;
                    if (hermitian)
                        store_vector(full_height(TILE_VECTORS), kept[c], below, x);
                    multipliers[below] = below == v ? select_lanes(finished, splat(0), l) : l;
                    t.column[c][below] = below == v ? select_lanes(finished, x, l) : l;
                }
            }
            EACH_COLUMN(later) {
                if (later > c && hermitian)
                    eliminate_mirrored(height, t.column[later], later, undivided, multipliers);
                else if (later > c)
                    eliminate_below(height, t.column[later], v, lane, multipliers);
            }
        }
    }
    store_tile(height, &t, columns, first);
    for (int c = 0; rule && c < height.rows; c++) {
        scalar *row = at(*a, first + c, first);
        row[c * a->stride] = diagonal[c];
        for (int later = c + 1; hermitian && later < height.rows; later++)
            row[later * a->stride] = conjugate(kept[c][later]);
    }
    return true;
}

static bool factor_by_rule(const matrix *a, int64_t first, divisor *pivots,
                           const diagonal_rule *rule) {
    const strip columns = strip_at(*a, first);
    if (DIAGONAL_VECTORS > 1 && columns.cols > LANES) {
        const tile_height height = partial_height(2, columns.cols);
        return rule->hermitian ? factor_diagonal(height, a, &columns, first, pivots, rule, true)
                               : factor_diagonal(height, a, &columns, first, pivots, rule, false);
    }
    const tile_height height = partial_height(1, columns.cols);
    return rule->hermitian ? factor_diagonal(height, a, &columns, first, pivots, rule, true)
                           : factor_diagonal(height, a, &columns, first, pivots, rule, false);
}

static bool factor_plainly(const matrix *a, int64_t first, divisor *pivots) {
    const strip columns = strip_at(*a, first);
    const int width = columns.cols;
    if (width == DIAGONAL_VECTORS * LANES)
        return factor_diagonal(full_height(DIAGONAL_VECTORS), a, &columns, first, pivots, NULL,
                               false);
    if (DIAGONAL_VECTORS > 1 && width > LANES)
        return factor_diagonal(partial_height(2, width), a, &columns, first, pivots, NULL, false);
    return factor_diagonal(partial_height(1, width), a, &columns, first, pivots, NULL, false);
}

int64_t KERNEL(factor)(matrix a, int64_t steps, const diagonal_rule *rule) {
    a.row_major = false;
    const matrix pivot_columns = column_range(a, 0, steps);
    const bool hermitian = rule->hermitian;
    int64_t done = 0, solved = 0;
    while (done < steps) {
        solved = min64(done + TILE_COLS, steps);
        if (done > 0 && !hermitian)
            KERNEL(solve_lower)(a, block(a, 0, done, done, solved - done));
        divisor pivots[TILE_COLS];
        if (!(hermitian || rule->added ? factor_by_rule(&pivot_columns, done, pivots, rule)
                                       : factor_plainly(&pivot_columns, done, pivots)))
            break;
        if (solved < a.rows) {
            const matrix below = row_range(pivot_columns, solved, a.rows);
            const matrix mirror = hermitian ? column_range(a, solved, a.cols) : below;
            KERNEL(solve_upper_strip)
            (&pivot_columns, &below, done, pivots, hermitian ? &mirror : NULL);
        }
        done = solved;
    }
    if (done > 0 && done < a.cols) {
        /* U12 = inverse(L11) A12, then A22 -= L21 U12 */
        const matrix top = row_range(a, 0, done), bottom = row_range(a, done, a.rows);
        if (!hermitian)
            KERNEL(solve_lower)(a, column_range(top, solved, a.cols));
        const matrix l21 = column_range(bottom, 0, done), u12 = column_range(top, done, a.cols);
        KERNEL(update)(l21, u12, column_range(bottom, done, a.cols));
    }
    return done;
}
