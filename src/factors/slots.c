#include "factors/slots.h"

#include <stdatomic.h>
#include <string.h>

#include "factors/factors.h"
#include "factors/reorder.h"

/* Columns that one thread takes in a row. */
enum { COLUMN_RUN = 32 };

typedef struct {
    const elimination *e;
    const slot_workspace *work;
    matrix a;
    int64_t end_column, used_slots;
    bool rows_moved, slots_moved;
    _Atomic int64_t *next_column;
} placement;

slot_workspace TYPED(carve_slots)(arena *from, const elimination *e) {
    const int64_t rows = e->rows, most = min64(rows, e->cols),
                  width = min64(max64(most / 64, 4), 64);
    slot_workspace work;
    work.slot_of_term = carve(from, most, sizeof(int64_t));
    work.term_of_row = carve(from, rows, sizeof(int64_t));
    work.swaps = carve(from, rows, sizeof(int64_t));
    work.column_of_slot = carve(from, most, sizeof(int64_t));
    work.has_unit_diagonal = carve(from, most, sizeof(bool));
    work.is_lifted = carve(from, most, sizeof(bool));
    work.multipliers = width <= e->buffers.cols ? block(e->buffers, 0, 0, most, width)
                                                : carve_matrix(from, most, width);
    work.unpacked = carve_matrix(from, 3 * width, 3 * width);
    work.product = carve_matrix(from, 3 * width, width);
    return work;
}

int64_t TYPED(assign_slots)(const elimination *e, const slot_workspace *work,
                            const ordlu_factors *factors) {
    int64_t used_slots = 0;
    for (int64_t i = 0; i < e->rows; i++)
        work->term_of_row[i] = e->rank;
    for (int64_t s = 0; s < min64(e->rows, e->cols); s++) {
        work->column_of_slot[s] = -1;
        work->has_unit_diagonal[s] = false;
    }
    for (int64_t t = 0; t < e->rank; t++) {
        work->term_of_row[e->pivots[t].row] = t;
        work->is_lifted[t] = e->is_void[t];
        work->slot_of_term[t] = -1;
    }
    for (int64_t index = 0; index < factors->rank; index++) {
        const ordlu_pivot pivot = factors->pivots[index];
        const int64_t term = work->term_of_row[pivot.row], slot = slot_of(factors, index);
        work->slot_of_term[term] = slot;
        work->column_of_slot[slot] = pivot.column;
        work->has_unit_diagonal[slot] = slot == pivot.row;
        used_slots = max64(used_slots, slot + 1);
    }
    return used_slots;
}

/* Column j of U holds the first `terms` terms. In a column that was only updated, the deferred rows
 * go back to their places too. */
static void place_upper_column(const placement *p, int64_t j, int64_t terms, matrix buffers) {
    const bool updated_only = j >= p->end_column;
    const int64_t height = updated_only ? p->end_column : min64(j + 1, p->used_slots);
    const matrix column = block(p->a, 0, j, height, 1);
    if (!p->slots_moved) {
        TYPED(fill)(row_range(column, updated_only ? height : min64(terms, height), height), 0);
        return;
    }
    const matrix found = block(buffers, 0, 0, max64(height, terms), 1),
                 placed = block(buffers, 0, 1, height, 1);
    TYPED(copy)(block(p->a, 0, j, found.rows, 1), found);
    TYPED(fill)(placed, 0);
    for (int64_t t = 0; t < terms; t++)
        if (!p->e->is_void[t])
            placed.data[p->work->slot_of_term[t]] = found.data[t];
    for (int64_t position = terms; updated_only && position < height; position++)
        placed.data[p->e->row_at[position]] = found.data[position];
    TYPED(copy)(placed, column);
}

/* Reads a term's l into `l`, in the rows' own order. */
static void lift_lower_column(const placement *p, int64_t term, scalar *l) {
    const int64_t rows = p->a.rows, panel_end = p->e->panel_end[term], below = rows - term - 1;
    const matrix stored = block(p->a, term + 1, term, below, 1);
    TYPED(copy)(stored, view(ORDLU_COL_MAJOR, below, 1, l + term + 1, rows));
    p->work->is_lifted[term] = true;

    scalar in_panel[MAX_PANEL_WIDTH] = {1};
    memcpy(in_panel + 1, l + term + 1, (size_t)(panel_end - term - 1) * sizeof *l);
    /* The rows that had no pivot yet only move up, and not at all below the last that had one. */
    for (int64_t i = 0, next = panel_end; i < next; i++) {
        const int64_t owner = p->work->term_of_row[i];
        l[i] = owner >= panel_end ? l[next++] : owner < term ? 0 : in_panel[owner - term];
    }
}

/* Moves a term's l to its slot, then the l that stood there, and so on. */
static void place_lower_chain(const placement *p, int64_t term, matrix buffers) {
    int side = 0;
    lift_lower_column(p, term, at(buffers, 0, side));
    for (bool displaced = true; displaced; side = 1 - side) {
        const int64_t slot = p->work->slot_of_term[term], below = p->a.rows - slot - 1;
        displaced = slot < p->e->rank && !p->work->is_lifted[slot];
        if (displaced)
            lift_lower_column(p, slot, at(buffers, 0, 1 - side));
        const matrix lifted = block(buffers, slot + 1, side, below, 1);
        TYPED(copy)(lifted, block(p->a, slot + 1, slot, below, 1));
        term = slot;
    }
}

/* All that can be done one column at a time. U and L never touch each other's triangle. */
static void place_columns(const void *job, int64_t part, team solo) {
    (void)solo;
    const placement *p = job;
    const elimination *e = p->e;
    const matrix buffers = buffer_pair(e, part);
    int64_t terms = 0;
    for (int64_t first = 0; (first = atomic_fetch_add(p->next_column, COLUMN_RUN)) < p->a.cols;)
        for (int64_t j = first; j < min64(first + COLUMN_RUN, p->a.cols); j++) {
            while (terms < e->rank && e->pivots[terms].column <= j)
                terms++;
            place_upper_column(p, j, terms, buffers);
            if (j < e->rank && p->rows_moved && p->work->slot_of_term[j] == j)
                place_lower_chain(p, j, buffers);
        }
}

/* A chain that starts in a column which no term moves to meets no other. */
static void place_open_chains(const void *job, int64_t part, team solo) {
    (void)solo;
    const placement *p = job;
    const int64_t parts = buffer_pairs(p->e);
    for (int64_t t = 0, chains = 0; t < p->e->rank; t++)
        if (!p->e->is_void[t] && p->work->column_of_slot[t] < 0 && chains++ % parts == part)
            place_lower_chain(p, t, buffer_pair(p->e, part));
}

/* The corner past the last used slot holds only what was dropped. */
static void clear_corner(const void *job, int64_t part, team solo) {
    (void)solo;
    const placement *p = job;
    const int64_t used = p->used_slots;
    const matrix corner =
        as_stored(block(p->a, used, used, p->a.rows - used, p->end_column - used));
    const span some = part_of(corner.cols, part, p->e->blocks.threads);
    TYPED(fill)(column_range(corner, some.first, some.end), 0);
}

bool TYPED(place_in_slots)(const elimination *e, const slot_workspace *work, matrix a,
                           int64_t end_column, const ordlu_factors *factors) {
    const bool is_pivoted = e->rule == PIVOT_LARGEST;
    if (is_pivoted && e->rank > 0)
        TYPED(reorder_lower)(e, a, work->swaps, work->term_of_row);
    _Atomic int64_t next_column = 0;
    placement p = {e,     work,  a,           end_column, TYPED(assign_slots)(e, work, factors),
                   false, false, &next_column};
    for (int64_t t = 0; t < e->rank; t++) {
        p.rows_moved |= !is_pivoted && e->pivots[t].row != t;
        p.slots_moved |= work->slot_of_term[t] != t && !e->is_void[t];
    }
    const bool columns_skipped = e->rank > 0 && e->pivots[e->rank - 1].column >= e->rank;
    if (p.rows_moved || p.slots_moved || columns_skipped)
        TYPED(share_out)(whole_team(e), buffer_pairs(e), place_columns, &p);
    if (p.slots_moved)
        TYPED(share_out)(whole_team(e), buffer_pairs(e), place_open_chains, &p);
    for (int64_t t = 0; t < e->rank; t++)
        if (work->slot_of_term[t] != t && !work->is_lifted[t])
            place_lower_chain(&p, t, e->buffers);
    for (int64_t s = 0; s < p.used_slots; s++)
        if (work->column_of_slot[s] < 0)
            TYPED(fill)(block(a, s + 1, s, a.rows - s - 1, 1), 0);
    if (p.used_slots < min64(a.rows, end_column))
        TYPED(share_out)(whole_team(e), e->blocks.threads, clear_corner, &p);
    return TYPED(clear_crossings)(e, work, a, p.used_slots);
}
