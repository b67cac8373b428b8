#include "mpi/share.h"

#include "mpi/message.h"

share PARALLEL(plan_share)(grid g, matrix a) {
    share s = {.grid = g, .a = a, .e = TYPED(plan_elimination)(g.rows.length, g.columns.length)};
    /* A panel never leaves its block, and a wide block is cut evenly. */
    const int64_t block = min64(g.columns.block, g.columns.length);
    s.e.blocks.panel_width = divide_up(block, divide_up(block, MAX_PANEL_WIDTH));
    s.e.blocks.threads = 1;
    return s;
}

void PARALLEL(carve_share)(share *s, arena *from) {
    elimination *e = &s->e;
    TYPED(carve_elimination)(e, from);
    s->slots = TYPED(carve_slots)(from, e);
    s->term_of_slot = carve(from, min64(e->rows, e->cols), sizeof(int64_t));
    s->row_of_local = carve(from, s->a.rows, sizeof(int64_t));
    s->found.listed = carve(from, s->a.rows, sizeof(int64_t));
    s->found.local = carve(from, s->a.rows, sizeof(int64_t));
    s->row_lines = carve_matrix(from, s->a.rows, NOISE_FIELDS);
    s->column_lines = carve_matrix(from, s->a.cols, NOISE_FIELDS);

    const int64_t width = max64(e->blocks.panel_width, s->slots.multipliers.cols);
    s->tall = carve_matrix(from, e->rows, e->blocks.panel_width + NOISE_FIELDS);
    for (int k = 0; k < LIVE_STEPS; k++) {
        s->lower[k] = carve_matrix(from, s->a.rows, width);
        s->upper[k] = carve_matrix(from, min64(width, e->rows), max64(s->a.cols, width));
        s->outcomes[k] = carve_matrix(from, PARALLEL(outcome_in)(e, NULL).message.rows, 1);
    }
    for (int64_t i = 0; from->memory && i < s->a.rows; i++)
        s->row_of_local[i] = global_index(s->grid.rows, i);
}

elimination PARALLEL(watcher)(const share *s) {
    elimination e = s->e;
    e.noise.rows.lines = s->row_lines;
    e.noise.columns.lines = s->column_lines;
    return e;
}

own_rows PARALLEL(rows_at)(share *s, int64_t first, int64_t end) {
    own_rows rows = s->found;
    rows.count = 0;
    for (int64_t position = first; position < end; position++) {
        const int64_t row = s->e.row_at[position];
        if (owns(s->grid.rows, row)) {
            rows.listed[rows.count] = position - first;
            rows.local[rows.count++] = local_index(s->grid.rows, row);
        }
    }
    return rows;
}

static void copy_rows(int64_t count, matrix from, const int64_t *from_row, matrix to,
                      const int64_t *to_row) {
    bool consecutive = count > 0;
    for (int64_t k = 1; k < count && consecutive; k++)
        consecutive = from_row[k] == from_row[0] + k && to_row[k] == to_row[0] + k;
    if (consecutive) {
        const matrix run = row_range(from, from_row[0], from_row[0] + count);
        TYPED(copy)(run, row_range(to, to_row[0], to_row[0] + count));
        return;
    }
    for (int64_t j = 0; j < from.cols; j++)
        for (int64_t k = 0; k < count; k++)
            *at(to, to_row[k], j) = *at(from, from_row[k], j);
}

void PARALLEL(lift_rows)(own_rows rows, matrix local, matrix listed) {
    copy_rows(rows.count, local, rows.local, listed, rows.listed);
}

void PARALLEL(put_rows)(own_rows rows, matrix listed, matrix local) {
    copy_rows(rows.count, listed, rows.listed, local, rows.local);
}
