/* Eliminates a panel whose pivots may lie anywhere: by halves, and column by column in a leaf. */
#include "engine/panel.h"
#include "engine/pivot_rule.h"

/* Makes a term of the latest pivot, which stands `found` rows below the top of the Schur complement
 * in column j. */
static void eliminate_column(elimination *e, panel p, int64_t j, int64_t found) {
    const int64_t term = e->rank - 1, k = term - p.first_term, rows = p.columns.rows;
    scalar *column = at(p.columns, 0, j);
    if (found > 0) {
        row_moves move;
        TYPED(plan_moves)(&move, e, term);
        TYPED(move_positions)(&move, e, term);
        TYPED(move_rows)(&move, block(p.lower, k, 0, rows - k, k));
        TYPED(move_rows)(&move, block(p.columns, k, j, rows - k, p.columns.cols - j));
    }

    const int64_t passed = e->rule == PIVOT_TOPMOST ? found : 0, below = k + 1 + passed;
    const matrix l = block(p.lower, below, k, rows - below, 1);
    TYPED(fill)(block(p.lower, k + 1, k, passed, 1), 0);
    TYPED(copy)(block(p.columns, below, j, l.rows, 1), l);
    TYPED(divide)(e->math, l.data, l.rows, column[k]);
    TYPED(watch_lower)(e, l, p.first_term + below, term);
}

/* Left-looking, on column-major views. */
static void eliminate_leaf(elimination *e, panel p) {
    for (int64_t j = 0; j < p.columns.cols; j++) {
        const int64_t k = e->rank - p.first_term;
        const matrix column = column_range(p.columns, j, j + 1);
        TYPED(apply_terms)(e->math, column_range(p.lower, 0, k), column);
        TYPED(watch_upper)(e, row_range(column, 0, k), p.first_term, p.first_column + j);

        const candidates rest =
            candidates_at(e, column.data + k, column.rows - k, e->rank, p.first_column + j);
        if (rest.count == 0)
            continue;
        const choice made = TYPED(choose_pivot)(e, rest);
        note_choice(&e->seen, &made, e->rank);
        if (made.index < rest.count) {
            TYPED(accept_pivot)(e, rest, made.index);
            eliminate_column(e, p, j, made.index);
        }
    }
}

static void eliminate_row_major_leaf(elimination *e, panel p) {
    const matrix copy = block(e->buffers, 0, 0, p.columns.rows, p.columns.cols);
    e->math.kernels->copy(p.columns, copy, false);
    eliminate_leaf(e, (panel){copy, copy, p.first_term, p.first_column, {0}});
    TYPED(store_terms)(e, copy, e->rank - p.first_term, p);
}

/* Most columns between two dependent ones have their pivots on a diagonal, like the one before. */
static __attribute__((noinline)) bool continues_diagonal(elimination *e, panel p) {
    const int64_t rows = p.columns.rows, width = p.columns.cols;
    if (e->rule != PIVOT_TOPMOST || width > min64(e->square.rows, NARROW_TRIAL) ||
        rows < e->deferred + width || e->rank == 0 ||
        e->pivots[e->rank - 1].column != p.first_column - 1)
        return false;
    step s;
    if (!TYPED(eliminate_diagonal)(e, p, &s.moves))
        return false;
    s.source = p;
    s.lower_pending = true;
    s.hermitian = false;
    s.usual_rows = 0;
    TYPED(finish_lower)(e, &s, first_updated_row(&s), rows);
    return true;
}

static void search(elimination *e, panel p, bool may_try) {
    const int64_t rows = p.columns.rows, width = p.columns.cols;
    if (rows == 0 || (may_try && TYPED(eliminate_by_trial)(e, p, search)) ||
        continues_diagonal(e, p))
        return;
    if (width <= LEAF_WIDTH) {
        (p.columns.row_major ? eliminate_row_major_leaf : eliminate_leaf)(e, p);
        return;
    }
    const int64_t half = split_point(width);
    const matrix right = column_range(p.columns, half, width);
    step left;
    left.usual_columns = 0;
    left.source = p;
    left.source.columns = column_range(p.columns, 0, half);
    search(e, left.source, may_try);
    TYPED(plan_moves)(&left.moves, e, p.first_term);
    TYPED(finish_upper)(e, &left, right, p.first_column + half);
    const int64_t k = left.moves.count, middle = e->rank, updated = first_updated_row(&left);
    const matrix l21 = row_range(lower_of(&left), updated, rows);
    TYPED(update_shared)(e, l21, row_range(right, 0, k), row_range(right, updated, rows));

    const matrix lower = row_range(p.lower, k, rows);
    const panel rest = {row_range(right, k, rows),
                        column_range(lower, k, lower.cols),
                        middle,
                        p.first_column + half,
                        {0}};
    search(e, rest, may_try);
    TYPED(plan_moves)(&left.moves, e, middle);
    TYPED(move_rows)(&left.moves, column_range(lower, 0, k));
}

void TYPED(eliminate_by_search)(elimination *e, panel p) {
    search(e, p, true);
}
