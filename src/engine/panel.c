#include "engine/panel.h"

/* The multiplications that make a strip of an update worth another thread's while. */
enum { STRIP_WORK = 1 << 20 };

bool TYPED(try_panel)(elimination *e, panel p, step *result) {
    if (e->expects_diagonal && !TYPED(eliminate_diagonal)(e, p, &result->moves)) {
        e->expects_diagonal = false;
        return false;
    }
    result->source = p;
    result->lower_pending = e->expects_diagonal;
    result->hermitian = e->diagonal.hermitian;
    result->usual_rows = result->usual_columns = 0;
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
    return true;
}

/* Of a Hermitian step, in columns that count from the panel's first. */
static matrix upper_of(const step *s, int64_t first, int64_t end) {
    return block(s->source.upper, 0, first, s->moves.count, end - first);
}

void TYPED(finish_lower)(const elimination *e, const step *s, int64_t first_row, int64_t end_row) {
    const panel p = s->source;
    if (!s->lower_pending) {
        if (s->hermitian)
            TYPED(watch_upper)
        (e, upper_of(s, first_row, end_row), p.first_term, p.first_column + first_row);
        return;
    }
    /* A strip stays in the cache for its noise, and so does its mirror image. */
    const int64_t cell = e->blocks.cell;
    const int64_t strip = e->watched ? round_up(e->blocks.strip_rows, cell) : INT32_MAX;
    const arithmetic math = as_if_sized(e->math, min64(s->usual_rows, strip), 0);
    for (int64_t first = first_row, end = 0; first < end_row; first = end) {
        end = end_row - first < strip + cell ? end_row : first + strip;
        const matrix l21 = row_range(lower_of(s), first, end);
        TYPED(copy)(row_range(p.columns, first, end), l21);
        if (s->hermitian) {
            const matrix u12 = upper_of(s, first, end);
            TYPED(solve_mirrored)(math, upper_of(s, 0, l21.cols), l21, u12);
            TYPED(watch_upper)(e, u12, p.first_term, p.first_column + first);
        } else {
            TYPED(solve_upper)(math, row_range(p.columns, 0, l21.cols), l21);
        }
        TYPED(watch_lower)(e, l21, p.first_term + first, p.first_term);
    }
}

void TYPED(finish_upper)(const elimination *e, const step *s, matrix columns,
                         int64_t first_column) {
    const matrix u12 = row_range(columns, 0, s->moves.count);
    const arithmetic math = as_if_sized(e->math, 0, s->usual_columns);
    TYPED(move_rows)(&s->moves, columns);
    TYPED(solve_lower)(math, row_range(lower_of(s), 0, u12.rows), u12);
    TYPED(watch_upper)(e, u12, s->source.first_term, first_column);
}

static arithmetic for_updates(const elimination *e, const step *s) {
    return as_if_sized(e->math, s->usual_rows, s->usual_columns);
}

void TYPED(update_rows)(const elimination *e, const step *s, matrix columns, int64_t first_row,
                        int64_t end_row) {
    const matrix l21 = row_range(lower_of(s), first_row, end_row);
    const matrix u12 = row_range(columns, 0, s->moves.count);
    TYPED(update)(for_updates(e, s), l21, u12, row_range(columns, first_row, end_row));
}

/* update_lower, halved on the lattice, so that a cell on the diagonal is alike in any tile. */
static void update_trapezoid(const elimination *e, const step *s, matrix a, matrix b, matrix c) {
    const int64_t n = c.cols, cell = e->blocks.cell, half = n / cell / 2 * cell;
    TYPED(update)(for_updates(e, s), row_range(a, n, c.rows), b, row_range(c, n, c.rows));
    a = row_range(a, 0, n);
    if (half == 0 || s->usual_rows == 0) {
        TYPED(update_lower)(e->math, a, b, row_range(c, 0, n));
        return;
    }
    update_trapezoid(e, s, a, column_range(b, 0, half), block(c, 0, 0, n, half));
    update_trapezoid(e, s, row_range(a, half, n), column_range(b, half, n),
                     block(c, half, half, n - half, n - half));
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
    TYPED(update)
    (for_updates(e, s), l21, column_range(u12, 0, corner), column_range(a22, 0, corner));
    if (corner < end)
        update_trapezoid(e, s, l21, column_range(u12, corner, end), column_range(a22, corner, end));
}

typedef struct {
    arithmetic math;
    matrix a, b, c;
} product;

static void update_strip(void *job, span rows) {
    const product *p = job;
    const matrix a = row_range(p->a, rows.first, rows.end);
    TYPED(update)(p->math, a, p->b, row_range(p->c, rows.first, rows.end));
}

void TYPED(update_shared)(const elimination *e, matrix a, matrix b, matrix c) {
    if (is_empty(b))
        return;
    const int64_t least = e->blocks.cell > 1 ? STRIP_WORK / (b.rows * b.cols) : 0;
    product whole = {as_if_sized(e->math, c.rows, 0), a, b, c};
    TYPED(share_rows)
    (e, (span){0, c.rows}, max64(least, divide_up(e->blocks.strip_rows, 2)), update_strip, &whole);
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
