#include "engine/elimination.h"

elimination TYPED(plan_elimination)(int64_t rows, int64_t cols) {
    return (elimination){.rows = rows,
                         .cols = cols,
                         .math = {TYPED(active_kernels)(), 0},
                         .blocks = ordlu_choose_blocking(rows, cols, PARTS),
                         .test = {.kind = ORDLU_ZERO_STRICT, .weakest_pivot = INFINITY},
                         .expects_diagonal = true};
}

void TYPED(carve_elimination)(elimination *e, arena *from) {
    const int64_t most = min64(e->rows, e->cols);
    e->row_at = carve(from, e->rows, sizeof *e->row_at);
    e->pivots = carve(from, most, sizeof *e->pivots);
    e->found_at = carve(from, most, sizeof *e->found_at);
    e->panel_end = carve(from, most, sizeof *e->panel_end);
    e->buffers = carve_matrix(from, e->rows,
                              max64(min64(LEAF_WIDTH, e->cols), 2 * (int64_t)buffer_lanes(e)));
    const int64_t width = e->expects_diagonal ? min64(e->blocks.panel_width, e->cols) : 0;
    e->square = carve_matrix(from, min64(width, e->rows), width);
    if (e->watched) {
        e->noise = TYPED(carve_noise)(from, e->math.kernels, e->rows, e->cols);
        e->saved_lines = carve_matrix(from, 2 * width, NOISE_FIELDS);
        e->largest_in_columns = carve(from, e->cols, sizeof(scalar));
        e->largest_of_l = carve(from, most, sizeof(scalar));
        e->largest_of_u = carve(from, most, sizeof(scalar));
    }
    e->rank = e->deferred = 0;
    for (int64_t i = 0; from->memory && i < e->rows; i++)
        e->row_at[i] = i;
}

void TYPED(take_pivot)(elimination *e, int64_t position, int64_t column, scalar value) {
    const int64_t term = e->rank++, passed = position - term;
    e->pivots[term] = (ordlu_pivot){e->row_at[position], column};
    e->found_at[term] = position;
    const bool was_deferred = passed < e->deferred;
    e->deferred = was_deferred ? e->deferred - 1 : passed;
    if (e->watched) {
        TYPED(note_pivot)(&e->test, &e->noise, position, e->pivots[term], was_deferred, value);
        TYPED(start_term)(&e->noise, term, position, column, value);
        e->largest_of_l[term] = 1;
        e->largest_of_u[term] = value;
    }
}

/* Each column of `factor` belongs to one term. */
static void raise_largest(const elimination *e, matrix factor, scalar *largest) {
    scalar found[MAX_PANEL_WIDTH];
    for (int64_t t = 0; t < factor.cols; t++)
        found[t] = 0;
    TYPED(largest_by_column)(e->math, factor, NULL, found);
    const matrix as_row = view(ORDLU_ROW_MAJOR, 1, factor.cols, found, 1);
#pragma omp critical(ordlu_growth)
    TYPED(largest_by_column)(e->math, as_row, NULL, largest);
}

void TYPED(watch_lower)(const elimination *e, matrix l, int64_t first_position,
                        int64_t first_term) {
    if (!e->watched || is_empty(l))
        return;
    TYPED(spread_noise)(&e->noise, true, l, first_position, first_term);
    raise_largest(e, l, e->largest_of_l + first_term);
}

void TYPED(watch_upper)(const elimination *e, matrix u, int64_t first_term, int64_t first_column) {
    if (!e->watched || is_empty(u))
        return;
    TYPED(spread_noise)(&e->noise, false, transposed(u), first_column, first_term);
    raise_largest(e, transposed(u), e->largest_of_u + first_term);
}

void TYPED(watch_term)(const elimination *e, const scalar *l, int64_t count, int64_t first_position,
                       const scalar *u, int64_t first_column) {
    if (!e->watched || count == 0)
        return;
    /* No task knows of this term yet, so its largest entries need no lock. */
    const int64_t term = e->rank - 1;
    const matrix lower = view(ORDLU_COL_MAJOR, count, 1, l, count);
    const matrix upper = view(ORDLU_COL_MAJOR, count, 1, u, count);
    TYPED(spread_noise)(&e->noise, true, lower, first_position, term);
    TYPED(spread_noise)(&e->noise, false, upper, first_column, term);
    e->math.kernels->largest_by_column(lower, NULL, &e->largest_of_l[term]);
    e->math.kernels->largest_by_column(upper, NULL, &e->largest_of_u[term]);
}
