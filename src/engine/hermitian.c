/* Searches a panel of a Hermitian matrix, of which only the lower triangle is up to date: by
 * halves, and column by column in a leaf. Positions, terms and columns are all numbered alike. */
#include "engine/panel.h"
#include "engine/pivot_rule.h"

/* Makes a term of column j of the leaf, whose undivided copy is its row of U but for conjugation.
 */
static void eliminate_column(elimination *e, matrix leaf, matrix undivided, int64_t j) {
    const int64_t term = e->rank - 1, below = leaf.rows - j - 1, later = leaf.cols - j - 1;
    const matrix l = block(leaf, j + 1, j, below, 1);
    TYPED(copy)(block(leaf, j, j, below + 1, 1), block(undivided, j, j, below + 1, 1));
    scalar row[LEAF_WIDTH];
    for (int64_t k = 0; k < later; k++)
        row[k] = conjugate(l.data[k]);
    const matrix u = dense(row, 1, later, false);
    TYPED(divide)(e->math, l.data, below, *at(leaf, j, j));
    TYPED(watch_lower)(e, l, term + 1, term);
    TYPED(watch_upper)(e, u, term, term + 1);
    TYPED(update)(e->math, l, u, block(leaf, j + 1, j + 1, below, later));
}

/* Right-looking, so that it can stop anywhere, and on a copy, whose upper corner is scratch. */
static void eliminate_leaf(elimination *e, panel p) {
    const int64_t rows = p.columns.rows, width = p.columns.cols;
    const matrix leaf = block(e->buffers, 0, 0, rows, width);
    const matrix undivided = block(e->buffers, 0, width, rows, width);
    TYPED(fill)(row_range(leaf, 0, width), 0);
    TYPED(copy_lower)(e->math, p.columns, leaf, false);
    int64_t j = 0;
    for (; j < width; j++) {
        *at(leaf, j, j) = real_part(*at(leaf, j, j));
        const candidates column = candidates_at(e, at(leaf, j, j), rows - j, e->rank, e->rank);
        const choice made = TYPED(choose_pivot)(e, column);
        if (0 < made.index && made.index < column.count)
            break;
        note_choice(&e->seen, &made, e->rank);
        if (made.index == 0) {
            TYPED(accept_pivot)(e, column, 0);
            eliminate_column(e, leaf, undivided, j);
        } else {
            TYPED(take_void)(e);
            TYPED(fill)(block(leaf, j, j, column.count, 1), 0);
            TYPED(fill)(block(undivided, j, j, column.count, 1), 0);
        }
    }
    TYPED(copy_lower)
    (e->math, column_range(undivided, 0, j), transposed(block(p.upper, 0, 0, j, rows)), true);
    TYPED(copy_lower)(e->math, leaf, p.columns, false);
}

static void search(elimination *e, panel p, bool may_try) {
    const int64_t rows = p.columns.rows, width = p.columns.cols;
    if (may_try && TYPED(eliminate_by_trial)(e, p, search))
        return;
    if (width <= LEAF_WIDTH) {
        eliminate_leaf(e, p);
        return;
    }
    const int64_t half = split_point(width), rest = width - half;
    panel left = p;
    left.columns = column_range(p.columns, 0, half);
    search(e, left, may_try);

    const int64_t count = e->rank - p.first_term;
    const matrix a22 = block(p.columns, half, half, rows - half, rest);
    if (has_pivots_since(e, p.first_term)) {
        const matrix u12 = block(p.upper, 0, half, count, rest);
        TYPED(watch_upper)(e, u12, p.first_term, p.first_column + half);
        const matrix l21 = block(p.columns, half, 0, a22.rows, count);
        TYPED(update_lower)(e->math, row_range(l21, 0, rest), u12, row_range(a22, 0, rest));
        TYPED(update_shared)
        (e, row_range(l21, rest, l21.rows), u12, row_range(a22, rest, a22.rows));
    }
    const panel right = {a22, a22, e->rank, e->rank, block(p.upper, half, half, rest, a22.rows)};
    if (count == half)
        search(e, right, may_try);
}

void TYPED(eliminate_hermitian)(elimination *e, panel p) {
    search(e, p, true);
}
