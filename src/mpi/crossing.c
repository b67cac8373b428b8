/* The canonical factors L C and inverse(C) U of the core's crossing.c, on the distributed matrix.
 * Every process finds a block's columns of C, and applies them to its own entries. */
#include "mpi/share.h"

typedef struct {
    const share *s;
    int64_t first;     /* the block's first slot */
    int64_t top, left; /* the local row and column of that slot */
    matrix c;          /* the block's columns of C, from row `first` to the last that is not zero */
} crossing_block;

/* One past the last local row, above row `end`, that holds U in this column. */
static int64_t upper_end(const share *s, int64_t column, int64_t end) {
    return local_index(s->grid.rows, min64(column + 1, end));
}

/* Copies the own entries of U in one column to `to`, which starts at the block's first row. */
static void lift_upper_column(const crossing_block *b, int64_t column, matrix to) {
    const share *s = b->s;
    const int64_t j = local_index(s->grid.columns, column);
    const int64_t end = upper_end(s, column, b->first + to.rows);
    for (int64_t i = b->top; i < end; i++)
        to.data[s->row_of_local[i] - b->first] = *at(s->a, i, j);
}

static void find_multipliers(const crossing_block *b) {
    const share *s = b->s;
    const int64_t *column_of_slot = s->slots.column_of_slot + b->first;
    for (int64_t p = 0; p < b->c.cols; p++)
        if (column_of_slot[p] >= 0 && owns(s->grid.columns, column_of_slot[p]))
            lift_upper_column(b, column_of_slot[p], column_range(b->c, p, p + 1));
    PARALLEL(sum)(b->c, EVERY_PROCESS, s->grid.all);
    TYPED(find_multipliers)(s->e.math, column_of_slot, b->c);
}

/* The rows of C for `count` consecutive local indices of an axis. */
static matrix own_multipliers(const crossing_block *b, axis x, int64_t first_local, int64_t count,
                              matrix buffer) {
    const matrix own = in_buffer(buffer, count, b->c.cols);
    for (int64_t k = 0; k < count; k++) {
        const int64_t row = global_index(x, first_local + k) - b->first;
        for (int64_t p = 0; p < own.cols; p++)
            *at(own, k, p) = *at(b->c, row, p);
    }
    return own;
}

/* U = inverse(C) U. Where the update reaches into L's triangle, it subtracts exact zeros. */
static void clear_upper(const crossing_block *b) {
    const share *s = b->s;
    const grid *g = &s->grid;
    const int64_t width = b->c.cols, last = b->first + b->c.rows;
    const matrix u = PARALLEL(zeros)(s->upper[0], width, s->a.cols - b->left);
    for (int64_t j = 0; j < u.cols; j++)
        lift_upper_column(b, global_index(g->columns, b->left + j), column_range(u, j, j + 1));
    PARALLEL(sum)(u, EVERY_PROCESS, g->rows.peers);
    TYPED(solve_lower)(s->e.math, row_range(b->c, 0, width), u);
    PARALLEL(put_upper)(s, u, b->first);

    const int64_t below = local_index(g->rows, b->first + width);
    const matrix c =
        own_multipliers(b, g->rows, below, local_index(g->rows, last) - below, s->lower[0]);
    TYPED(update)(s->e.math, c, u, block(s->a, below, b->left, c.rows, u.cols));

    for (int64_t slot = b->first; slot < b->first + width; slot++) {
        const int64_t column = s->slots.column_of_slot[slot];
        if (column < 0 || !owns(g->columns, column))
            continue;
        const int64_t i = local_index(g->rows, slot + 1), j = local_index(g->columns, column);
        TYPED(fill)(block(s->a, i, j, upper_end(s, column, last) - i, 1), 0);
    }
}

/* `count` local columns of L with their diagonal, on the local rows from the block's on. */
static matrix unpack_lower(const crossing_block *b, int64_t first_local, int64_t count) {
    const share *s = b->s;
    const matrix l = PARALLEL(zeros)(s->lower[1], s->a.rows - b->top, count);
    for (int64_t k = 0; k < count; k++) {
        const int64_t slot = global_index(s->grid.columns, first_local + k);
        const int64_t below = local_index(s->grid.rows, slot + 1), rows = s->a.rows - below;
        const matrix stored = block(s->a, below, first_local + k, rows, 1);
        TYPED(copy)(stored, block(l, below - b->top, k, rows, 1));
        if (owns(s->grid.rows, slot))
            *at(l, below - b->top - 1, k) = s->slots.has_unit_diagonal[slot];
    }
    return l;
}

/* L = L C, which is L + L (C - I). */
static void compensate_lower(const crossing_block *b) {
    const share *s = b->s;
    const grid *g = &s->grid;
    const int64_t width = b->c.cols, right = local_index(g->columns, b->first + b->c.rows);
    const matrix product = PARALLEL(zeros)(s->lower[0], s->a.rows - b->top, width);
    for (int64_t j = b->left; j < right; j += width) {
        const int64_t count = min64(width, right - j);
        const matrix l = unpack_lower(b, j, count);
        const matrix c = own_multipliers(b, g->columns, j, count, s->upper[0]);
        TYPED(update)(s->e.math, l, c, product);
    }
    PARALLEL(sum)(product, EVERY_PROCESS, g->columns.peers);
    for (int64_t j = b->left; j < local_index(g->columns, b->first + width); j++) {
        const int64_t slot = global_index(g->columns, j);
        for (int64_t i = local_index(g->rows, slot + 1); i < s->a.rows; i++)
            *at(s->a, i, j) -= *at(product, i - b->top, slot - b->first);
    }
}

bool PARALLEL(clear_crossings)(const share *s, int64_t used_slots) {
    const matrix buffer = s->slots.multipliers;
    bool crossed = false;
    for (int64_t first = 0; first < used_slots; first += buffer.cols) {
        const int64_t end = min64(first + buffer.cols, used_slots);
        const int64_t last = TYPED(crossing_end)(s->slots.column_of_slot, first, end, used_slots);
        if (last == first)
            continue;
        const crossing_block b = {s, first, local_index(s->grid.rows, first),
                                  local_index(s->grid.columns, first),
                                  PARALLEL(zeros)(buffer, max64(last, end) - first, end - first)};
        find_multipliers(&b);
        clear_upper(&b);
        compensate_lower(&b);
        crossed = true;
    }
    return crossed;
}
