/* The topmost rule mostly finds its pivots near the top. So this searches only the top rows of some
 * columns, and then gives their terms to the rows below in strips, side by side. Each strip
 * confirms that the columns with no pivot are zero in it as well; if one cannot, all is undone. */
#include <stdatomic.h>
#include <string.h>

#include "engine/panel.h"

typedef struct {
    elimination *e;
    panel p;
    matrix upper;        /* the rows of U that the top gave */
    matrix saved, lines; /* copies of the columns, and of the noise of their rows */
    bool has_pivot[MAX_PANEL_WIDTH];
    bool changes_strips;
    atomic_bool refuted;
    level dropped;
} trial;

static void copy_either_way(const elimination *e, matrix live, matrix saved, bool restore) {
    e->math.kernels->copy(restore ? saved : live, restore ? live : saved, false);
}

/* The top of a Hermitian panel has only its lower triangle. */
static void save_rows(const trial *t, span rows, bool restore) {
    const elimination *e = t->e;
    const matrix live = row_range(t->p.columns, rows.first, rows.end),
                 saved = row_range(t->saved, rows.first, rows.end);
    if (e->diagonal.hermitian && rows.first == 0)
        TYPED(copy_lower)(e->math, restore ? saved : live, restore ? live : saved, false);
    else
        copy_either_way(e, live, saved, restore);
    if (e->watched)
        copy_either_way(
            e, block(e->noise.rows.lines, t->p.first_term + rows.first, 0, live.rows, NOISE_FIELDS),
            row_range(t->lines, rows.first, rows.end), restore);
}

/* `part` lies in the trial's columns from `first` on, after `terms` of its terms. */
static bool confirm_zeros(const trial *t, matrix part, int64_t first_row, int64_t first,
                          int64_t terms, level *dropped) {
    const elimination *e = t->e;
    for (int64_t j = 0; j < part.cols; j++) {
        const candidates column = {at(part, 0, j),
                                   part.rows,
                                   t->p.first_column + first + j,
                                   t->p.first_term + first_row,
                                   0,
                                   t->p.first_term + terms,
                                   e->row_at};
        if (!TYPED(all_zero)(&e->test, &e->seen, noise_of(e), column, dropped))
            return false;
    }
    return true;
}

/* The zero test reads contiguous columns, so this copies a few at a time. */
static __attribute__((noinline)) bool confirm_on_copies(const trial *t, matrix part,
                                                        int64_t first_row, int64_t first,
                                                        int64_t terms, level *dropped) {
    enum { ROWS = 256 / PARTS };
    _Alignas(CACHE_LINE) scalar entries[ROWS * LEAF_WIDTH];
    for (int64_t i = 0; i < part.rows; i += ROWS)
        for (int64_t j = 0; j < part.cols; j += LEAF_WIDTH) {
            const matrix copy =
                dense(entries, min64(ROWS, part.rows - i), min64(LEAF_WIDTH, part.cols - j), false);
            t->e->math.kernels->copy(block(part, i, j, copy.rows, copy.cols), copy, false);
            if (!confirm_zeros(t, copy, first_row + i, first + j, terms, dropped))
                return false;
        }
    return true;
}

/* Left-looking, by runs of columns that all have a pivot or all have none. */
static void eliminate_strip(void *job, span rows) {
    trial *t = job;
    const elimination *e = t->e;
    const bool hermitian = e->diagonal.hermitian;
    const matrix a = row_range(t->p.columns, rows.first, rows.end),
                 l = row_range(t->p.lower, rows.first, rows.end);
    if (t->changes_strips)
        save_rows(t, rows, false);
    level dropped = {{0}};
    for (int64_t first = 0, end = 0, terms = 0; first < a.cols && !t->refuted; first = end) {
        while (end < a.cols && t->has_pivot[end] == t->has_pivot[first])
            end++;
        const matrix part = column_range(a, first, end), u = column_range(t->upper, first, end);
        const matrix mirror =
            hermitian ? block(t->p.upper, first, rows.first, part.cols, part.rows) : (matrix){0};
        TYPED(update)(e->math, column_range(l, 0, terms), row_range(u, 0, terms), part);
        if (t->has_pivot[first]) {
            const matrix l21 = column_range(l, terms, terms + part.cols);
            TYPED(copy)(part, l21);
            TYPED(solve_mirrored)(e->math, row_range(u, terms, terms + part.cols), l21, mirror);
            TYPED(watch_lower)(e, l21, t->p.first_term + rows.first, t->p.first_term + terms);
        } else if (!(a.row_major ? confirm_on_copies : confirm_zeros)(t, part, rows.first, first,
                                                                      terms, &dropped)) {
            t->refuted = true;
        } else if (hermitian) {
            TYPED(fill)(part, 0);
            TYPED(fill)(mirror, 0);
        }
        terms += t->has_pivot[first] || hermitian ? part.cols : 0;
    }
#pragma omp critical(ordlu_dropped)
    t->dropped = larger_level(t->dropped, dropped);
}

/* Notes which columns got a pivot, and returns whether the strips can take it from there. */
static bool read_top(trial *t) {
    const elimination *e = t->e;
    const panel p = t->p;
    if (e->seen.overruled || (e->diagonal.hermitian && e->rank < p.first_term + p.columns.cols))
        return false;
    for (int64_t term = p.first_term; term < e->rank; term++) {
        const int64_t j = e->pivots[term].column - p.first_column;
        t->has_pivot[j] = !e->is_void[term];
        if (t->has_pivot[j] && !is_ordinary(*at(t->upper, term - p.first_term, j)))
            return false;
    }
    t->changes_strips = e->rank > p.first_term;
    return true;
}

/* Each pivot's row goes back down to where it was found, the latest first. */
static void take_back_pivots(elimination *e, int64_t first_term) {
    for (; e->rank > first_term; e->rank--) {
        const int64_t term = e->rank - 1, found = e->found_at[term];
        memmove(e->row_at + term, e->row_at + term + 1, (size_t)(found - term) * sizeof(int64_t));
        e->row_at[found] = e->pivots[term].row;
    }
}

static __attribute__((noinline)) bool try_top(elimination *e, panel p, int64_t height,
                                              panel_search *search) {
    const int64_t width = p.columns.cols, deferred = e->deferred, reach = e->reach;
    const evidence seen = e->seen;
    trial t = {.e = e,
               .p = p,
               .upper = e->diagonal.hermitian ? p.upper : p.columns,
               .saved = block(e->buffers, 0, SEARCH_BUFFERS, p.columns.rows, width),
               .lines = block(e->buffers, 0, SEARCH_BUFFERS + width, p.columns.rows, NOISE_FIELDS)};
    scalar kept[MAX_PANEL_WIDTH * NOISE_FIELDS];
    const matrix saved_lines = dense(kept, e->watched ? width : 0, NOISE_FIELDS, false);
    const matrix lines =
        block(e->noise.columns.lines, p.first_column, 0, saved_lines.rows, NOISE_FIELDS);
    const span top = {0, height}, below = {height, p.columns.rows};
    TYPED(copy)(lines, saved_lines);
    save_rows(&t, top, false);

    p.columns.rows = p.lower.rows = height;
    e->seen.overruled = false;
    search(e, p, false);
    if (read_top(&t)) {
        /* Each strip has about as many entries, unless it is only read. */
        const int64_t strip =
            e->blocks.strip_rows / (t.changes_strips ? divide_up(width, NARROW_TRIAL) : 1);
        TYPED(share_rows)(e, below, max64(strip, 1), eliminate_strip, &t);
        if (!t.refuted) {
            e->seen.overruled = seen.overruled;
            e->seen.dropped = larger_level(e->seen.dropped, t.dropped);
            return true;
        }
    }

    if (t.changes_strips)
        save_rows(&t, below, true);
    save_rows(&t, top, true);
    TYPED(copy)(saved_lines, lines);
    take_back_pivots(e, p.first_term);
    e->deferred = deferred;
    e->reach = reach;
    e->seen = seen;
    return false;
}

bool TYPED(eliminate_by_trial)(elimination *e, panel p, panel_search *search) {
    /* Dependent rows push the pivots down, except in a Hermitian panel. */
    const int64_t width = p.columns.cols;
    const int64_t height =
        e->diagonal.hermitian ? width : e->deferred + width + min64(width, NARROW_TRIAL);
    if (width > e->blocks.trial_width || e->buffers.cols < trial_buffers(&e->blocks) ||
        p.columns.rows < height + e->blocks.strip_rows / 2 || e->rule != PIVOT_TOPMOST ||
        e->math.modulus || !TYPED(judges_entries_alone)(&e->test, &e->seen))
        return false;
    if (!e->pivots_lie_low && try_top(e, p, height, search))
        return true;
    if (width > NARROW_TRIAL)
        return false; /* its halves may fare better */
    search(e, p, false);
    e->pivots_lie_low = e->rank + e->deferred > p.first_term + height;
    return true;
}
