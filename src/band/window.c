#include "band/window.h"

#include "engine/graph.h"

bool TYPED(leave_spent_rows)(band_elimination *b) {
    const int64_t top = band_top(b->a, b->column);
    int64_t kept = 0;
    for (int64_t k = 0; k < b->deferred_count; k++)
        if (b->deferred[k] >= top)
            b->deferred[kept++] = b->deferred[k];
    b->has_spent_row |= kept < b->deferred_count || b->row < top;
    b->deferred_count = kept;
    b->row = max64(b->row, top);
    return b->has_spent_row || kept > 0 || b->row < b->a.rows;
}

/* One row of zeros stands for all the spent ones, which the zero test would see in a dense matrix.
 */
static void open_window(const band_elimination *b, band_window *w) {
    const band a = b->a;
    w->origin = b->column;
    w->steps = min64(b->window_steps, a.cols - w->origin);
    /* A pivot may lie in the lowest row of its column, and then its u reaches this far. */
    const int64_t end = w->origin + w->steps + a.below + a.above;
    const int64_t bottom = min64(b->hermitian ? end : end - a.above, a.rows);
    const int64_t deferred = b->has_spent_row + b->deferred_count;
    TYPED(carve_window)
    (b, w, &(arena){b->window_memory, 0}, deferred + bottom - b->row,
     min64(end, a.cols) - w->origin);

    int64_t count = 0;
    if (b->has_spent_row)
        w->rows[count++] = w->origin - a.above - 1;
    for (int64_t k = 0; k < b->deferred_count; k++)
        w->rows[count++] = b->deferred[k];
    for (int64_t i = b->row; i < bottom; i++)
        w->rows[count++] = i;

    elimination *e = &w->e;
    for (int64_t p = 0; p < count; p++)
        e->row_at[p] = w->rows[p] - w->origin;
    e->deferred = deferred;
    e->seen = b->seen;
    e->seen.terms_before_zero = -1;
    e->diagonal.hermitian = b->hermitian;
    e->noise.earlier_terms = b->terms;
    e->blocks.threads = (int)min64(e->blocks.threads, b->threads);
}

static void take_entries(band a, const band_window *w) {
    TYPED(fill)(w->a, 0);
    for (int64_t k = 0; k < w->a.cols; k++) {
        const int64_t j = w->origin + k;
        for (int64_t p = 0; p < w->a.rows; p++)
            if (is_in_band(a, w->rows[p], j)) {
                *at(w->a, p, k) = *band_at(a, w->rows[p], j);
                *band_at(a, w->rows[p], j) = 0;
            }
    }
}

/* Copies the noise of the lines with no pivot into the window, or back. */
static void exchange_lines(band_elimination *b, const band_window *w, bool back) {
    const elimination *e = &w->e;
    const matrix own_columns = row_range(e->noise.columns.lines, 0, e->cols);
    const matrix columns = TYPED(live_lines)(b, &b->columns, w->origin, w->origin + e->cols);
    TYPED(copy)(back ? own_columns : columns, back ? columns : own_columns);

    const int64_t spent = b->has_spent_row;
    if (spent && !back) {
        const matrix line = row_range(e->noise.rows.lines, 0, 1);
        *at(line, 0, LINE_LARGEST) = 0;
        e->math.kernels->start_lines(line, &(scalar){1});
    }
    if (spent == e->rows)
        return;
    const int64_t top = w->rows[spent];
    const matrix rows = TYPED(live_lines)(b, &b->rows, top, w->rows[e->rows - 1] + 1);
    for (int field = 0; field < NOISE_FIELDS; field++)
        for (int64_t p = e->rank + spent; p < e->rows; p++) {
            scalar *own = at(e->noise.rows.lines, p, field);
            scalar *kept = at(rows, w->origin + e->row_at[p] - top, field);
            *(back ? kept : own) = *(back ? own : kept);
        }
}

static void note_evidence(band_elimination *b, const band_window *w) {
    const elimination *e = &w->e;
    b->seen = e->seen;
    if (e->seen.terms_before_zero >= 0)
        b->grown.before_zero = larger_or_nan(
            b->grown.at_end, TYPED(scaled_growth)(&e->noise, e->seen.terms_before_zero));
    const int64_t finite = TYPED(note_band_terms)(b, &e->noise, e->rank);
    if (b->overflowed)
        b->overflow = window_pivot(w, finite);
    exchange_lines(b, w, true);
}

static void move_on(band_elimination *b, const band_window *w) {
    const elimination *e = &w->e;
    for (int64_t t = 0; t < e->rank; t++) {
        const ordlu_pivot pivot = window_pivot(w, t);
        b->row = max64(b->row, pivot.row + 1);
        b->hermitian &= pivot.row == pivot.column;
    }
    b->hermitian &= e->rank == w->steps;
    b->deferred_count = 0;
    for (int64_t p = e->rank + b->has_spent_row; p < e->rows; p++)
        if (w->origin + e->row_at[p] < b->row)
            b->deferred[b->deferred_count++] = w->origin + e->row_at[p];
    b->terms += e->rank;
    b->column += w->steps;
}

void TYPED(eliminate_window)(band_elimination *b, band_window *w) {
    open_window(b, w);
    take_entries(b->a, w);
    if (b->watched)
        exchange_lines(b, w, false);
    TYPED(eliminate)(&w->e, w->a, w->steps, (progress){NULL, NULL, 0, 1});
    if (b->watched)
        note_evidence(b, w);
    move_on(b, w);
}

/* Moves the row of a term's pivot up to the term's position. */
static void lift_row(const band_window *w, int64_t term) {
    const int64_t row = window_pivot(w, term).row;
    for (int64_t p = term, carried = row;; p++) {
        const int64_t displaced = w->order[p];
        w->order[p] = carried;
        if (displaced == row)
            return;
        carried = displaced;
    }
}

/* Zeros stay unwritten, for the place of one may belong to another term. Returns whether the band
 * holds all the rest. */
static bool return_column(band a, const band_window *w, int64_t first, int64_t from, int64_t to) {
    bool fits = true;
    for (int64_t p = first; p < w->a.rows; p++) {
        const scalar entry = *at(w->a, p, from);
        if (entry == 0)
            continue;
        if (is_in_band(a, w->order[p], to))
            *band_at(a, w->order[p], to) = entry;
        else
            fits = false;
    }
    return fits;
}

int64_t TYPED(return_window)(const band_elimination *b, const band_window *w, bool unit_lower) {
    const band a = b->a;
    const elimination *e = &w->e;
    int64_t misfit = a.cols;
    for (int64_t p = 0; p < e->rows; p++)
        w->order[p] = w->rows[p];
    for (int64_t t = 0, lifted = 0; t < e->rank; t++) {
        for (; lifted < e->panel_end[t]; lifted++)
            lift_row(w, lifted);
        const ordlu_pivot pivot = window_pivot(w, t);
        if (e->is_void[t])
            continue;
        const int64_t column = unit_lower ? pivot.row : pivot.column;
        if (!return_column(a, w, t + 1, t, column))
            misfit = min64(misfit, column);
        for (int64_t j = pivot.column; j < w->origin + e->cols; j++)
            if (is_in_band(a, pivot.row, j))
                *band_at(a, pivot.row, j) = *at(w->a, t, j - w->origin);
    }
    for (int64_t k = w->steps; k < e->cols; k++)
        return_column(a, w, e->rank, k, w->origin + k);
    return misfit;
}
