#include "factors/reorder.h"

#include "engine/row_moves.h"

enum { COLUMN_RUN = 32 };

typedef struct {
    const elimination *e;
    matrix a;
    const int64_t *swaps;
    int64_t end; /* of those that move anything */
} reordering;

static void reorder_run(const void *job, int64_t number, team solo) {
    (void)solo;
    const reordering *r = job;
    const int64_t end = min64((number + 1) * COLUMN_RUN, r->e->rank);
    for (int64_t t = number * COLUMN_RUN; t < end; t = r->e->panel_end[t]) {
        const int64_t panel_end = r->e->panel_end[t];
        TYPED(swap_rows)(column_range(r->a, t, min64(panel_end, end)), r->swaps, panel_end, r->end);
    }
}

void TYPED(reorder_lower)(const elimination *e, matrix a, int64_t *swaps, int64_t *places) {
    /* `swaps` holds the row at each position, until that position is settled. */
    for (int64_t position = 0; position < e->rows; position++) {
        swaps[position] = position < e->rank ? e->found_at[position] : e->row_at[position];
        places[e->row_at[position]] = position < e->rank ? -1 : position;
    }
    for (int64_t row = 0, position = e->rank; row < e->rows; row++) {
        const int64_t from = places[row];
        if (from < 0)
            continue;
        const int64_t displaced = swaps[from] = swaps[position];
        places[displaced] = from;
        swaps[position++] = from;
    }
    reordering r = {e, a, swaps, e->rows};
    while (r.end > 0 && swaps[r.end - 1] == r.end - 1)
        r.end--;
    TYPED(share_out)(whole_team(e), divide_up(e->rank, COLUMN_RUN), reorder_run, &r);
}
