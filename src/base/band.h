/* A view of a matrix that is zero outside a band, with any steps between its entries. */
#ifndef ORDLU_BASE_BAND_H
#define ORDLU_BASE_BAND_H

#include "base/block.h"

typedef struct {
    scalar *data; /* entry (0, 0) */
    int64_t rows, cols;
    int64_t below, above; /* diagonals; no more than the shape has */
    int64_t down, right;  /* to the next row, and to the next column */
} band;

/* Of LAPACKE's band storage. Only the column-major one has contiguous lines. */
static inline band band_view(bool row_major, int64_t rows, int64_t cols, int64_t kl, int64_t ku,
                             const scalar *ab, int64_t ldab) {
    const int64_t down = row_major ? ldab : 1, across = row_major ? 1 : ldab;
    scalar *corner = (scalar *)(rows > 0 && cols > 0 ? ab + ku * down : ab);
    return (band){
        corner, rows,         cols, min64(kl, max64(rows - 1, 0)), min64(ku, max64(cols - 1, 0)),
        down,   across - down};
}

/* A dense matrix is the widest band. */
static inline band as_band(matrix a) {
    return (band){a.data,
                  a.rows,
                  a.cols,
                  max64(a.rows - 1, 0),
                  max64(a.cols - 1, 0),
                  a.row_major ? a.stride : 1,
                  a.row_major ? 1 : a.stride};
}

static inline scalar *band_at(band a, int64_t i, int64_t j) {
    return a.data + (i * a.down + j * a.right);
}

static inline band band_transposed(band a) {
    return (band){a.data, a.cols, a.rows, a.above, a.below, a.right, a.down};
}

/* Column j has the rows from band_top up to, but not including, band_bottom. It may have none. */
static inline int64_t band_top(band a, int64_t j) {
    return min64(max64(j - a.above, 0), a.rows);
}

static inline int64_t band_bottom(band a, int64_t j) {
    return min64(j + a.below + 1, a.rows);
}

#endif
