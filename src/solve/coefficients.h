/* A matrix or its packed factors, as the caller stores them: dense, or in band storage. */
#ifndef ORDLU_SOLVE_COEFFICIENTS_H
#define ORDLU_SOLVE_COEFFICIENTS_H

#include "base/band.h"
#include "base/matrix.h"

typedef struct {
    band entries;
    bool is_band;
    matrix whole; /* unless it is a band */
} coefficients;

static inline coefficients dense_coefficients(matrix a) {
    return (coefficients){as_band(a), false, a};
}

static inline coefficients transposed_coefficients(coefficients a) {
    return (coefficients){band_transposed(a.entries), a.is_band, transposed(a.whole)};
}

/* The most entries in a row. */
static inline int64_t row_length(band a) {
    return min64(a.cols, a.below + a.above + 1);
}

/* What the caller says of such an array, besides its address and leading dimension. */
typedef struct {
    int layout;
    int64_t rows, cols;
    bool is_band;
    int64_t kl, ku;
} storage;

static inline coefficients view_as(storage s, const scalar *data, int64_t stride) {
    if (!s.is_band)
        return dense_coefficients(view(s.layout, s.rows, s.cols, data, stride));
    const bool row_major = s.layout == ORDLU_ROW_MAJOR;
    return (coefficients){
        band_view(row_major, s.rows, s.cols, s.kl, s.ku, data, stride), true, {0}};
}

#endif
