#include "mpi/outcome.h"

#include <string.h>

#include "engine/panel.h"

panel_place PARALLEL(next_panel)(const share *s, int64_t first_column) {
    const elimination *e = &s->e;
    const axis columns = s->grid.columns;
    const int64_t block_end = min64(round_up(first_column + 1, columns.block), e->cols);
    return (panel_place){e->rank, first_column,
                         min64(first_column + e->blocks.panel_width, block_end),
                         owner_of(s->grid.rows, min64(e->rank + e->deferred, e->rows - 1)),
                         owner_of(columns, first_column)};
}

int PARALLEL(holder_of)(const share *s, int64_t first, int64_t end) {
    const int holder = owner_of(s->grid.rows, s->e.row_at[first]);
    for (int64_t position = first + 1; position < end; position++)
        if (owner_of(s->grid.rows, s->e.row_at[position]) != holder)
            return EVERY_PROCESS;
    return holder;
}

/* The panel's first `height` rows that have no pivot, with their noise lines, on the root. */
static panel gather_panel(share *s, panel_place p, int64_t height) {
    const elimination *e = &s->e;
    const int64_t width = p.end_column - p.first_column, end = p.first_term + height;
    const int64_t left = local_index(s->grid.columns, p.first_column);
    const matrix both = PARALLEL(zeros)(s->tall, height, width + (e->watched ? NOISE_FIELDS : 0));
    const matrix columns = column_range(both, 0, width),
                 lines = column_range(both, width, both.cols);

    const own_rows rows = PARALLEL(rows_at)(s, p.first_term, end);
    PARALLEL(lift_rows)(rows, column_range(s->a, left, left + width), columns);
    if (e->watched)
        PARALLEL(lift_rows)(rows, s->row_lines, lines);
    if (PARALLEL(holder_of)(s, p.first_term, end) != p.root_row)
        PARALLEL(sum)(both, p.root_row, s->grid.rows.peers);
    if (e->watched) {
        TYPED(copy)(lines, row_range(e->noise.rows.lines, p.first_term, end));
        const matrix own = row_range(s->column_lines, left, left + width);
        TYPED(copy)(own, row_range(e->noise.columns.lines, p.first_column, p.end_column));
    }
    return (panel){columns, columns, p.first_term, p.first_column, {0}};
}

static void copy_either_way(matrix kept, matrix sent, bool sending) {
    TYPED(copy)(sending ? kept : sent, sending ? sent : kept);
}

/* Copies what the elimination keeps by term to the message, or back. */
static void copy_terms(const elimination *e, int64_t first, outcome o, bool sending) {
    const int64_t count = e->rank - first;
    ordlu_pivot *pivots[2] = {e->pivots + first, o.pivots};
    int64_t *found_at[2] = {e->found_at + first, o.found_at};
    memcpy(pivots[sending], pivots[!sending], (size_t)count * sizeof(ordlu_pivot));
    memcpy(found_at[sending], found_at[!sending], (size_t)count * sizeof(int64_t));
    if (!e->watched)
        return;
    copy_either_way(row_range(e->noise.rows.terms, first, e->rank),
                    row_range(o.row_terms, 0, count), sending);
    copy_either_way(row_range(e->noise.columns.terms, first, e->rank),
                    row_range(o.column_terms, 0, count), sending);
}

void PARALLEL(decide)(share *s, panel_place p, bool by_search, outcome result) {
    elimination *e = &s->e;
    const int64_t width = p.end_column - p.first_column, left = e->rows - e->rank;
    const panel gathered = gather_panel(s, p, by_search ? left : min64(e->deferred + width, left));
    if (s->grid.rows.me != p.root_row)
        return;

    row_moves moves;
    if (by_search)
        TYPED(eliminate_by_search)(e, gathered);
    const bool found = by_search || TYPED(eliminate_diagonal)(e, gathered, &moves);
    *result.verdict = (verdict){found, e->rank, e->deferred, e->seen};
    const int64_t count = e->rank - p.first_term;
    TYPED(copy)(row_range(gathered.columns, 0, count), block(result.square, 0, 0, count, width));
    copy_terms(e, p.first_term, result, true);
}

int64_t PARALLEL(adopt)(share *s, panel_place p, outcome result) {
    elimination *e = &s->e;
    const bool is_root = s->grid.rows.me == p.root_row && s->grid.columns.me == p.root_column;
    if (!is_root) {
        e->rank = result.verdict->rank;
        e->deferred = result.verdict->deferred;
        e->seen = result.verdict->seen;
        copy_terms(e, p.first_term, result, false);
        memset(e->is_void + p.first_term, 0, (size_t)(e->rank - p.first_term) * sizeof(bool));
        if (e->watched) {
            TYPED(fill)(row_range(e->noise.rows.largest, p.first_term, e->rank), 0);
            TYPED(fill)(row_range(e->noise.columns.largest, p.first_term, e->rank), 0);
        }
    }
    step terms;
    TYPED(plan_moves)(&terms.moves, e, p.first_term);
    if (!is_root)
        TYPED(move_positions)(&terms.moves, e, p.first_term);
    return first_updated_row(&terms);
}
