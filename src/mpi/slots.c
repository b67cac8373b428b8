/* Moves each term from its pivot's row and column to its slot. No slot lies past its pivot, so
 * going through the slots in order overwrites only what has been moved. */
#include "mpi/share.h"

/* Whether a term of these slots must go to another process along this axis. */
static bool any_leaves(const share *s, bool by_row, int64_t first, int64_t end) {
    const axis x = by_row ? s->grid.rows : s->grid.columns;
    for (int64_t slot = first; slot < end; slot++) {
        const int64_t term = s->term_of_slot[slot];
        if (term >= 0 && owner_of(x, slot) !=
                             owner_of(x, by_row ? s->e.pivots[term].row : s->e.pivots[term].column))
            return true;
    }
    return false;
}

/* The l of each slot, on the local rows from `top` on. A row of an earlier pivot holds U there. */
static matrix lift_lower(const share *s, int64_t first, int64_t end, int64_t top) {
    const grid *g = &s->grid;
    const matrix l = PARALLEL(zeros)(s->lower[0], s->a.rows - top, end - first);
    for (int64_t slot = first; slot < end; slot++) {
        const int64_t term = s->term_of_slot[slot];
        if (term < 0 || !owns(g->columns, s->e.pivots[term].column))
            continue;
        const ordlu_pivot pivot = s->e.pivots[term];
        const int64_t j = local_index(g->columns, pivot.column);
        for (int64_t i = local_index(g->rows, pivot.row); i < s->a.rows; i++) {
            const int64_t later = s->slots.term_of_row[s->row_of_local[i]] - term;
            *at(l, i - top, slot - first) = later > 0 ? *at(s->a, i, j) : later == 0;
        }
    }
    if (any_leaves(s, false, first, end))
        PARALLEL(sum)(l, EVERY_PROCESS, g->columns.peers);
    return l;
}

/* The u of each slot, on the local columns from `left` on. */
static matrix lift_upper(const share *s, int64_t first, int64_t end, int64_t left) {
    const grid *g = &s->grid;
    const matrix u = PARALLEL(zeros)(s->upper[0], end - first, s->a.cols - left);
    for (int64_t slot = first; slot < end; slot++) {
        const int64_t term = s->term_of_slot[slot];
        if (term < 0 || !owns(g->rows, s->e.pivots[term].row))
            continue;
        const int64_t i = local_index(g->rows, s->e.pivots[term].row);
        for (int64_t j = local_index(g->columns, s->e.pivots[term].column); j < s->a.cols; j++)
            *at(u, slot - first, j - left) = *at(s->a, i, j);
    }
    if (any_leaves(s, true, first, end))
        PARALLEL(sum)(u, EVERY_PROCESS, g->rows.peers);
    return u;
}

static void place_block(const share *s, int64_t first, int64_t end) {
    const grid *g = &s->grid;
    const int64_t top = local_index(g->rows, first), left = local_index(g->columns, first);
    const matrix l = lift_lower(s, first, end, top), u = lift_upper(s, first, end, left);
    for (int64_t j = left; j < local_index(g->columns, end); j++) {
        const int64_t slot = global_index(g->columns, j), below = local_index(g->rows, slot + 1);
        const int64_t rows = s->a.rows - below;
        TYPED(copy)(block(l, below - top, slot - first, rows, 1), block(s->a, below, j, rows, 1));
    }
    PARALLEL(put_upper)(s, u, first);
}

void PARALLEL(put_upper)(const share *s, matrix u, int64_t first) {
    const grid *g = &s->grid;
    const int64_t top = local_index(g->rows, first), left = s->a.cols - u.cols;
    for (int64_t j = left; j < s->a.cols; j++) {
        const int64_t end =
            local_index(g->rows, min64(first + u.rows, global_index(g->columns, j) + 1));
        for (int64_t i = top; i < end; i++)
            *at(s->a, i, j) = *at(u, s->row_of_local[i] - first, j - left);
    }
}

bool PARALLEL(place_in_slots)(share *s, const ordlu_factors *factors) {
    const elimination *e = &s->e;
    const int64_t slots = min64(e->rows, e->cols), width = s->slots.multipliers.cols;
    const int64_t used_slots = TYPED(assign_slots)(e, &s->slots, factors);
    for (int64_t slot = 0; slot < slots; slot++)
        s->term_of_slot[slot] = -1;
    for (int64_t t = 0; t < e->rank; t++)
        s->term_of_slot[s->slots.slot_of_term[t]] = t;

    int64_t first = 0;
    while (first < e->rank && e->pivots[first].row == first && e->pivots[first].column == first)
        first++;
    for (; first < slots; first += width)
        place_block(s, first, min64(first + width, slots));
    return PARALLEL(clear_crossings)(s, used_slots);
}
