#include "engine/panel.h"

void TYPED(eliminate_panel)(elimination *e, panel p, step *result) {
    result->source = p;
    result->lower_pending = e->expects_diagonal && TYPED(eliminate_diagonal)(e, p, &result->moves);
    result->hermitian = e->diagonal.hermitian;
    if (!result->lower_pending) {
        (result->hermitian ? TYPED(eliminate_hermitian) : TYPED(eliminate_by_search))(e, p);
        TYPED(plan_moves)(&result->moves, e, p.first_term);
    }
    result->has_pivots = has_pivots_since(e, p.first_term);
    result->reach = e->reach;
    e->expects_diagonal = !is_empty(e->square) && result->moves.count == p.columns.cols;
    for (int64_t t = p.first_term; t < e->rank; t++) {
        e->panel_end[t] = e->rank;
        e->expects_diagonal &= !e->is_void[t];
    }
}

/* Of a Hermitian step, in columns that count from the panel's first. */
static matrix upper_of(const step *s, int64_t first, int64_t end) {
    return block(s->source.upper, 0, first, s->moves.count, end - first);
}

void TYPED(finish_lower)(const elimination *e, const step *s, int64_t first_row, int64_t end_row) {
    /* A strip stays in the cache for its noise, and so does its mirror image. */
    enum { STRIP_ROWS = 384 / PARTS };
    const panel p = s->source;
    const int64_t strip = e->watched ? STRIP_ROWS : end_row - first_row;
    for (int64_t first = first_row; first < end_row; first += strip) {
        const int64_t end = min64(first + strip, end_row);
        const matrix l21 = row_range(lower_of(s), first, end);
        TYPED(copy)(row_range(p.columns, first, end), l21);
        if (s->hermitian) {
            const matrix u12 = upper_of(s, first, end);
            TYPED(solve_mirrored)(e->math, upper_of(s, 0, l21.cols), l21, u12);
            TYPED(watch_upper)(e, u12, p.first_term, p.first_column + first);
        } else {
            TYPED(solve_upper)(e->math, row_range(p.columns, 0, l21.cols), l21);
        }
        TYPED(watch_lower)(e, l21, p.first_term + first, p.first_term);
    }
}

void TYPED(finish_upper)(const elimination *e, const step *s, matrix columns,
                         int64_t first_column) {
    if (s->hermitian) {
        const int64_t offset = first_column - s->source.first_column;
        if (!s->lower_pending)
            TYPED(watch_upper)
        (e, upper_of(s, offset, offset + columns.cols), s->source.first_term, first_column);
        return;
    }
    const matrix u12 = row_range(columns, 0, s->moves.count);
    TYPED(move_rows)(&s->moves, columns);
    TYPED(solve_lower)(e->math, row_range(lower_of(s), 0, u12.rows), u12);
    TYPED(watch_upper)(e, u12, s->source.first_term, first_column);
}

void TYPED(update_rows)(const elimination *e, const step *s, matrix columns, int64_t first_row,
                        int64_t end_row) {
    const matrix l21 = row_range(lower_of(s), first_row, end_row);
    const matrix u12 = row_range(columns, 0, s->moves.count);
    TYPED(update)(e->math, l21, u12, row_range(columns, first_row, end_row));
}

void TYPED(update_lower_rows)(const elimination *e, const step *s, matrix columns,
                              int64_t first_column, int64_t first_row, int64_t end_row) {
    /* The diagonal enters the columns in row `offset`. Left of `corner` these rows are below it. */
    const int64_t offset = first_column - s->source.first_column;
    first_row = max64(first_row, offset);
    if (first_row >= end_row)
        return;
    const int64_t corner = min64(first_row - offset, columns.cols);
    const int64_t end = min64(end_row - offset, columns.cols);
    const matrix l21 = row_range(lower_of(s), first_row, end_row),
                 u12 = upper_of(s, offset, offset + end);
    const matrix a22 = row_range(columns, first_row, end_row);
    TYPED(update)(e->math, l21, column_range(u12, 0, corner), column_range(a22, 0, corner));
    if (corner < end)
        TYPED(update_lower)
    (e->math, l21, column_range(u12, corner, end), column_range(a22, corner, end));
}

void TYPED(store_terms)(const elimination *e, matrix packed, int64_t count, panel p) {
    if (e->lower_only) {
        TYPED(copy_lower)(e->math, packed, row_range(p.columns, 0, count), false);
        e->math.kernels->copy(packed, block(p.upper, 0, 0, count, count), false);
        return;
    }
    e->math.kernels->copy(row_range(packed, 0, count), row_range(p.columns, 0, count), false);
    for (int64_t t = 0; t < count && p.lower.data != p.columns.data; t++) {
        const int64_t rest = count - t - 1;
        TYPED(copy)(block(packed, t + 1, t, rest, 1), block(p.lower, t + 1, t, rest, 1));
    }
    const int64_t below = packed.rows - count;
    e->math.kernels->copy(block(packed, count, 0, below, count),
                          block(p.lower, count, 0, below, count), false);
}
