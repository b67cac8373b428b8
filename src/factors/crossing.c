/* U's pivot columns, taken in slot order, are C T with C unit lower and T upper triangular. The
 * canonical factors are L C and inverse(C) U. This applies C a block of slots at a time. */
#include "factors/slots.h"

typedef struct {
    arithmetic math;
    const slot_workspace *work;
    matrix a;
    int64_t first, end; /* the block's slots */
    matrix c;           /* its columns of C, from row `first` to the last that is not zero */
} crossing_block;

int64_t TYPED(crossing_end)(const int64_t *column_of_slot, int64_t first, int64_t end,
                            int64_t used_slots) {
    int64_t rightmost = -1, last = first;
    for (int64_t s = first; s < used_slots && (s < end || s < rightmost); s++) {
        if (0 <= column_of_slot[s] && column_of_slot[s] < rightmost)
            last = s + 1;
        if (s < end)
            rightmost = max64(rightmost, column_of_slot[s]);
    }
    return last;
}

/* The number of entries of U in column j, from row `first` on, up to `most`. */
static int64_t upper_entries(int64_t first, int64_t j, int64_t most) {
    return max64(0, min64(j + 1 - first, most));
}

static void copy_pivot_columns(const crossing_block *b) {
    TYPED(fill)(b->c, 0);
    for (int64_t p = 0; p < b->c.cols; p++) {
        const int64_t j = b->work->column_of_slot[b->first + p];
        const int64_t count = upper_entries(b->first, j, b->c.rows);
        TYPED(copy)(block(b->a, b->first, j, count, 1), block(b->c, 0, p, count, 1));
    }
}

void TYPED(find_multipliers)(arithmetic math, const int64_t *column_of_slot, matrix c) {
    for (int64_t p = 0; p < c.cols; p++) {
        if (column_of_slot[p] >= 0) {
            TYPED(apply_terms)(math, column_range(c, 0, p), column_range(c, p, p + 1));
            TYPED(divide)(math, at(c, p, p) + 1, c.rows - p - 1, *at(c, p, p));
        }
        TYPED(fill)(block(c, 0, p, p + 1, 1), 0);
    }
}

/* U = inverse(C) U. Where the update reaches into L's triangle, it subtracts exact zeros. */
static void clear_upper(const crossing_block *b) {
    const int64_t width = b->c.cols, chunk = b->work->unpacked.cols;
    for (int64_t j = b->first; j < b->a.cols; j += chunk) {
        const matrix packed = block(b->a, b->first, j, b->c.rows, min64(chunk, b->a.cols - j));
        const matrix u = block(b->work->unpacked, 0, 0, width, packed.cols);
        TYPED(fill)(u, 0);
        for (int64_t k = 0; k < u.cols; k++) {
            const int64_t count = upper_entries(b->first, j + k, width);
            TYPED(copy)(block(packed, 0, k, count, 1), block(u, 0, k, count, 1));
        }
        TYPED(solve_lower)(b->math, row_range(b->c, 0, width), u);
        for (int64_t k = 0; k < u.cols; k++) {
            const int64_t count = upper_entries(b->first, j + k, width);
            TYPED(copy)(block(u, 0, k, count, 1), block(packed, 0, k, count, 1));
        }
        const matrix c21 = row_range(b->c, width, b->c.rows);
        TYPED(update)(b->math, c21, u, row_range(packed, width, packed.rows));
    }
    for (int64_t s = b->first; s < b->end; s++) {
        const int64_t j = b->work->column_of_slot[s];
        const int64_t cleared = upper_entries(s + 1, j, b->first + b->c.rows - s - 1);
        TYPED(fill)(block(b->a, s + 1, j, cleared, 1), 0);
    }
}

/* L = L C, which is L + L (C - I), on the rows from `top` on that fit the workspace. */
static void compensate_rows(const crossing_block *b, int64_t top, int64_t rows) {
    const int64_t last = b->first + b->c.rows, full = min64(top, last);
    const matrix product = block(b->work->product, 0, 0, rows, b->c.cols);
    TYPED(fill)(product, 0);
    const matrix left_of_diagonal = block(b->a, top, b->first, rows, full - b->first);
    TYPED(update)(b->math, left_of_diagonal, row_range(b->c, 0, full - b->first), product);

    const matrix l = block(b->work->unpacked, 0, 0, rows, min64(top + rows, last) - full);
    TYPED(fill)(l, 0);
    for (int64_t k = 0; k < l.cols; k++) {
        *at(l, k, k) = b->work->has_unit_diagonal[top + k];
        const int64_t below = rows - k - 1;
        TYPED(copy)(block(b->a, top + k + 1, top + k, below, 1), block(l, k + 1, k, below, 1));
    }
    TYPED(update)(b->math, l, block(b->c, full - b->first, 0, l.cols, b->c.cols), product);

    for (int64_t s = b->first; s < b->end; s++)
        for (int64_t i = max64(top, s + 1); i < top + rows; i++)
            *at(b->a, i, s) -= *at(product, i - top, s - b->first);
}

bool TYPED(clear_crossings)(const elimination *e, const slot_workspace *work, matrix a,
                            int64_t used_slots) {
    bool crossed = false;
    for (int64_t first = 0; first < used_slots; first += work->multipliers.cols) {
        const int64_t end = min64(first + work->multipliers.cols, used_slots);
        const int64_t last = TYPED(crossing_end)(work->column_of_slot, first, end, used_slots);
        if (last == first)
            continue;
        const matrix c = block(work->multipliers, 0, 0, max64(last, end) - first, end - first);
        const crossing_block b = {e->math, work, a, first, end, c};
        copy_pivot_columns(&b);
        TYPED(find_multipliers)(e->math, work->column_of_slot + first, c);
        clear_upper(&b);
        for (int64_t top = first; top < a.rows; top += work->product.rows)
            compensate_rows(&b, top, min64(work->product.rows, a.rows - top));
        crossed = true;
    }
    return crossed;
}
