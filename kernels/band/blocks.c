/* Copies between a band and a dense block. Their columns are too short to pay for a call each. */
#include "kernels/band/routines.h"

enum { SHORT_COLUMN = 4 * LANES };

/* Hides what a loop does, or the compiler turns it into such a call. */
#define OPAQUE(index) __asm__("" : "+r"(index))

/* The last vector overlaps the one before, since a masked store can cost as much as ten others. */
INLINE void copy_run(const scalar *from, scalar *to, int64_t count) {
    if (count < LANES) {
        UNROLLED for (int k = 0; k < LANES - 1; k++) {
            if (k < count)
                to[k] = from[k];
        }
        return;
    }
    ROLLED for (int64_t k = 0; k < count - LANES; k += LANES) {
        OPAQUE(k);
        store(to + k, load(from + k));
    }
    store(to + count - LANES, load(from + count - LANES));
}

INLINE void clear_run(scalar *to, int64_t count) {
    if (count < LANES) {
        store_up_to(to, count, splat(0));
        return;
    }
    ROLLED for (int64_t k = 0; k < count - LANES; k += LANES) {
        OPAQUE(k);
        store(to + k, splat(0));
    }
    store(to + count - LANES, splat(0));
}

/* Whole columns, a vector of rows at a time: short ones would each spend more on their loop. */
INLINE void copy_columns(const scalar *from, int64_t from_stride, scalar *to, int64_t to_stride,
                         int64_t rows, int64_t cols) {
    for (int64_t next = 0; next < rows; next += LANES) {
        const int64_t i = min64(next, rows - LANES);
        for (int64_t k = 0; k < cols; k++)
            store(to + i + k * to_stride, load(from + i + k * from_stride));
    }
}

INLINE void copy_block(bool loads, band a, int64_t i, int64_t j, matrix part) {
    const int64_t first_whole = max64(i + part.rows - 1 - a.below - j, 0);
    const int64_t end_whole = min64(i + a.above + 1 - j, part.cols);
    for (int64_t k = 0; k < part.cols; k++) {
        scalar *column = part.data + k * part.stride;
        if (k == first_whole && k + 1 < end_whole && LANES <= part.rows &&
            part.rows <= SHORT_COLUMN) {
            scalar *entries = a.data + (i + (j + k) * a.right);
            copy_columns(loads ? entries : column, loads ? a.right : part.stride,
                         loads ? column : entries, loads ? part.stride : a.right, part.rows,
                         end_whole - k);
            k = end_whole - 1;
            continue;
        }
        const int64_t diagonal = j + k - i, top = max64(diagonal - a.above, 0);
        const int64_t end = min64(diagonal + a.below + 1, part.rows);
        if (loads && (top > 0 || end <= 0))
            clear_run(column, part.rows);
        else if (loads && end < part.rows)
            clear_run(column + max64(min64(end, part.rows - LANES), 0),
                      min64(max64(part.rows - end, LANES), part.rows));
        if (top >= end)
            continue;
        scalar *entries = a.data + (i + top + (j + k) * a.right);
        copy_run(loads ? entries : column + top, loads ? column + top : entries, end - top);
    }
}

void KERNEL(load_band_block)(const band *a, int64_t i, int64_t j, const matrix *to) {
    copy_block(true, *a, i, j, *to);
}

void KERNEL(store_band_block)(const band *a, int64_t i, int64_t j, const matrix *from) {
    copy_block(false, *a, i, j, *from);
}
