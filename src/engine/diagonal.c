/* The fast way through a panel: factor a copy of its top square as if the diagonal held, then put
 * those pivots to the zero test. The rows below are left to tasks. */
#include "engine/panel.h"

/* Terms whose noise reaches the rest of the square together. */
enum { TERMS_AT_ONCE = 16 };

/* Whether the search would pass the deferred rows of column t and stop at the square's diagonal.
 * No term of the square changes a deferred row, so those are up to date. */
static bool search_agrees(elimination *e, panel p, int64_t deferred, matrix square, int64_t t) {
    const int64_t column = p.first_column + t;
    if (deferred > 0) {
        const matrix entries = block(e->buffers, 0, 0, deferred, 1);
        TYPED(copy)(block(p.columns, 0, t, deferred, 1), entries);
        const candidates above = {entries.data, deferred, column,
                                  p.first_term, deferred, e->row_at};
        if (TYPED(first_nonzero)(&e->test, noise_of(e), above) < deferred)
            return false;
    }
    const candidates pivot = {at(square, t, t), 1, column, p.first_term + deferred + t, 0,
                              e->row_at};
    return TYPED(first_nonzero)(&e->test, noise_of(e), pivot) == 0;
}

/* Takes pivots `first` to `end` of the square, whose noise is up to date with the earlier ones. */
static bool take_pivots(elimination *e, panel p, matrix square, int64_t first, int64_t end) {
    const int64_t deferred = e->deferred, top = p.first_term + deferred, count = end - first;
    const matrix l = block(square, first, first, count, count);
    /* Each term's entries then lie in a column, in U as in L. */
    scalar entries[TERMS_AT_ONCE * TERMS_AT_ONCE];
    const matrix u = view(ORDLU_COL_MAJOR, count, count, entries, TERMS_AT_ONCE);
    TYPED(copy)(transposed(l), u);

    for (int64_t k = 0, t = first; t < end; k++, t++) {
        if (!search_agrees(e, p, deferred, square, t))
            return false;
        TYPED(take_pivot)(e, top + t, p.first_column + t, *at(square, t, t));
        const int64_t rest = count - k - 1, next_column = p.first_column + t + 1;
        TYPED(watch_term)(e, at(l, k, k) + 1, rest, top + t + 1, at(u, k, k) + 1, next_column);
    }
    return true;
}

static bool take_diagonal(elimination *e, panel p, matrix square) {
    const int64_t top = p.first_term + e->deferred, order = square.rows;
    if (!e->watched && e->deferred == 0) {
        /* The strict test has nothing against an ordinary pivot. */
        for (int64_t t = 0; t < order; t++)
            TYPED(take_pivot)(e, top + t, p.first_column + t, *at(square, t, t));
        return true;
    }
    for (int64_t first = 0; first < order; first += TERMS_AT_ONCE) {
        const int64_t end = min64(first + TERMS_AT_ONCE, order), count = end - first;
        const matrix above = block(square, 0, first, first, count);
        const matrix below = block(square, end, first, order - end, count);
        TYPED(watch_upper)(e, above, p.first_term, p.first_column + first);
        if (!take_pivots(e, p, square, first, end))
            return false;
        TYPED(watch_lower)(e, below, top + end, p.first_term + first);
    }
    const matrix beyond = column_range(square, order, square.cols);
    TYPED(watch_upper)(e, beyond, p.first_term, p.first_column + order);
    return true;
}

/* Copies the noise of the square's rows and columns to its backup, or back. */
static void save_lines(const elimination *e, panel p, int64_t order, bool restore) {
    if (!e->watched)
        return;
    const matrix lines[2] = {
        block(e->noise.rows, p.first_term + e->deferred, 0, order, NOISE_FIELDS),
        block(e->noise.columns, p.first_column, 0, order, NOISE_FIELDS)};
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
    TYPED(copy)(block(p.columns, deferred, 0, order, width), square);
    if (e->math.kernels->factor(square, order) < order)
        return false;

    const zero_test test = e->test;
    save_lines(e, p, order, false);
    if (!take_diagonal(e, p, square)) {
        e->test = test;
        e->rank = p.first_term;
        save_lines(e, p, order, true);
        return false;
    }

    TYPED(plan_moves)(moves, e, p.first_term);
    TYPED(move_positions)(moves, e, p.first_term);
    TYPED(store_terms)(square, order, p);
    TYPED(fill)(block(p.lower, order, 0, deferred, order), 0);
    return true;
}
