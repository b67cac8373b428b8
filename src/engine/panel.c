#include "engine/panel.h"

void TYPED(eliminate_panel)(elimination *e, panel p, step *result) {
    result->source = p;
    result->lower_pending = e->expects_diagonal && TYPED(eliminate_diagonal)(e, p, &result->moves);
    if (!result->lower_pending) {
        TYPED(eliminate_by_search)(e, p);
        TYPED(plan_moves)(&result->moves, e, p.first_term);
    }
    for (int64_t t = p.first_term; t < e->rank; t++)
        e->panel_end[t] = e->rank;
    e->expects_diagonal = !is_empty(e->square) && result->moves.count == p.columns.cols;
}

void TYPED(finish_lower)(const elimination *e, const step *s, int64_t first_row, int64_t end_row) {
    const panel p = s->source;
    const matrix l21 = row_range(lower_of(s), first_row, end_row);
    TYPED(copy)(row_range(p.columns, first_row, end_row), l21);
    TYPED(solve_upper)(e->math, row_range(p.columns, 0, l21.cols), l21);
    TYPED(watch_lower)(e, l21, p.first_term + first_row, p.first_term);
}

void TYPED(finish_upper)(const elimination *e, const step *s, matrix columns,
                         int64_t first_column) {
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

void TYPED(store_terms)(matrix packed, int64_t count, panel p) {
    TYPED(copy)(row_range(packed, 0, count), row_range(p.columns, 0, count));
    for (int64_t t = 0; t < count && p.lower.data != p.columns.data; t++) {
        const int64_t rest = count - t - 1;
        TYPED(copy)(block(packed, t + 1, t, rest, 1), block(p.lower, t + 1, t, rest, 1));
    }
    const int64_t below = packed.rows - count;
    TYPED(copy)(block(packed, count, 0, below, count), block(p.lower, count, 0, below, count));
}
