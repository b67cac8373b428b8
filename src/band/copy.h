/* Parts of a band, and copies between a band and dense blocks. None touches a corner. */
#ifndef ORDLU_BAND_COPY_H
#define ORDLU_BAND_COPY_H

#include "base/band.h"

static inline bool is_in_band(band a, int64_t i, int64_t j) {
    return i - j <= a.below && j - i <= a.above;
}

/* The leading block, of at most this shape. */
static inline band leading_band(band a, int64_t rows, int64_t cols) {
    a.rows = min64(a.rows, rows);
    a.cols = min64(a.cols, cols);
    a.below = min64(a.below, max64(a.rows - 1, 0));
    a.above = min64(a.above, max64(a.cols - 1, 0));
    return a;
}

/* The block that starts at (i, j), which is in the band and in the matrix. */
static inline band trailing_band(band a, int64_t i, int64_t j) {
    a.data = band_at(a, i, j);
    a.below += j - i;
    a.above -= j - i;
    return leading_band(a, a.rows - i, a.cols - j);
}

/* Leaves out the rows and columns that the band does not reach, but for one that stands for all. */
static inline band reached_band(band a) {
    return leading_band(a, a.cols + a.below + 1, a.rows + a.above + 1);
}

/* The views have one shape and the same diagonals. */
void TYPED(copy_band)(band from, band to);

void TYPED(fill_band)(band a, scalar value);

#endif
