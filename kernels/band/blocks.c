/* Copies between a band and a dense block. Their columns are too short to pay for a call each. */
#include "kernels/band/routines.h"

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

INLINE void copy_block(bool loads, band a, int64_t i, int64_t j, matrix part) {
    for (int64_t k = 0; k < part.cols; k++) {
        const int64_t diagonal = j + k - i;
        const int64_t top = max64(diagonal - a.above, 0);
        const int64_t count = min64(diagonal + a.below + 1, part.rows) - top;
        scalar *column = part.data + k * part.stride;
        if (loads && count < part.rows)
            clear_run(column, part.rows);
        if (count <= 0)
            continue;
        scalar *entries = a.data + (i + top + (j + k) * a.right);
        copy_run(loads ? entries : column + top, loads ? column + top : entries, count);
    }
}

void KERNEL(load_band_block)(const band *a, int64_t i, int64_t j, const matrix *to) {
    copy_block(true, *a, i, j, *to);
}

void KERNEL(store_band_block)(const band *a, int64_t i, int64_t j, const matrix *from) {
    copy_block(false, *a, i, j, *from);
}
