/* The fast way through a panel: factor a copy of its top square as if the diagonal held, then put
 * those pivots to the zero test. The rows below are left to tasks. */
#include "engine/panel.h"

/* Whether the search would pass the deferred rows of column t. No term of the square changes a
 * deferred row, so those are up to date. */
static bool passes_deferred(elimination *e, panel p, int64_t t) {
    const matrix entries = block(e->buffers, 0, 0, e->deferred, 1);
    TYPED(copy)(block(p.columns, 0, t, entries.rows, 1), entries);
    const candidates above =
        candidates_at(e, entries.data, entries.rows, p.first_term, p.first_column + t);
    const choice made = TYPED(first_nonzero)(&e->test, &e->seen, noise_of(e), above);
    note_choice(&e->seen, &made, e->rank + t);
    return made.index == above.count;
}

/* Whether the search would stop at each entry of the square's diagonal. */
static bool search_agrees(elimination *e, panel p, matrix square) {
    const int64_t top = p.first_term + e->deferred, order = square.rows;
    double weakest = INFINITY;
    if (e->watched) {
        const matrix pivots = column_range(square, 0, order);
        weakest = TYPED(start_terms)(&e->noise, pivots, p.first_term, top, p.first_column);
    }
    e->seen.may_be_definite &= e->row_at[top] == p.first_column;
    const bool keeps_all = TYPED(keeps_pivots)(&e->test, weakest);
    for (int64_t t = 0; t < order && (e->deferred > 0 || !keeps_all); t++) {
        if (e->deferred > 0 && !passes_deferred(e, p, t))
            return false;
        if (keeps_all)
            continue;
        const candidates pivot = candidates_at(e, at(square, t, t), 1, top + t, p.first_column + t);
        if (TYPED(first_nonzero)(&e->test, &e->seen, &e->noise, pivot).index > 0)
            return false;
        note_strength(&e->seen, TYPED(level_of)(&e->noise, pivot).in[LEVEL_NOISE]);
    }
    note_strength(&e->seen, weakest);
    return true;
}

/* Copies the noise of the square's rows and columns to its backup, or back. */
static void save_lines(const elimination *e, panel p, int64_t order, bool restore) {
    if (!e->watched)
        return;
    const matrix lines[2] = {
        block(e->noise.rows.lines, p.first_term + e->deferred, 0, order, NOISE_FIELDS),
        block(e->noise.columns.lines, p.first_column, 0, order, NOISE_FIELDS)};
    for (int side = 0; side < 2; side++) {
        const matrix saved = block(e->saved_lines, side * order, 0, order, NOISE_FIELDS);
        TYPED(copy)(restore ? saved : lines[side], restore ? lines[side] : saved);
    }
}

bool TYPED(eliminate_diagonal)(elimination *e, panel p, row_moves *moves) {
    const int64_t deferred = e->deferred, width = p.columns.cols;
    const int64_t order = min64(width, p.columns.rows - deferred);
    if (order < width && deferred > 0)
        return false;

    const matrix square = block(e->square, 0, 0, order, width);
    const matrix top = block(p.columns, deferred, 0, order, width);
    if (e->lower_only) {
        TYPED(fill)(square, 0);
        TYPED(copy_lower)(e->math, top, square, false);
    } else {
        e->math.kernels->copy(top, square, false);
    }
    diagonal_rule rule = e->diagonal;
    if (rule.added)
        rule.added += p.first_column;
    if (e->math.kernels->factor(square, order, &rule) < order)
        return false;

    const evidence seen = e->seen;
    save_lines(e, p, order, false);
    if (!search_agrees(e, p, square)) {
        e->seen = seen;
        save_lines(e, p, order, true);
        return false;
    }
    for (int64_t t = 0; t < order; t++)
        TYPED(take_pivot)(e, p.first_term + deferred + t, p.first_column + t);
    TYPED(watch_upper)(e, column_range(square, order, width), p.first_term, p.first_column + order);

    TYPED(plan_moves)(moves, e, p.first_term);
    TYPED(move_positions)(moves, e, p.first_term);
    TYPED(store_terms)(e, square, order, p);
    TYPED(fill)(block(p.lower, order, 0, deferred, order), 0);
    return true;
}
