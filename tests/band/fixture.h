/* Bands in LAPACKE's storage, with the index arithmetic written out afresh. */
#ifndef ORDLU_TESTS_BAND_FIXTURE_H
#define ORDLU_TESTS_BAND_FIXTURE_H

#include "support/matrices.h"

typedef struct {
    int64_t m, n, kl, ku;
} band_shape;

typedef struct {
    band_shape shape;
    matrix array;
} stored_band;

static inline bool has_entry(band_shape s, int64_t i, int64_t j) {
    return 0 <= i && i < s.m && 0 <= j && j < s.n && i - j <= s.kl && j - i <= s.ku;
}

static inline scalar *entry_of(stored_band a, int64_t i, int64_t j) {
    return at(a.array, a.shape.ku + i - j, j);
}

/* Zeros, with NaN in the corners and the padding. */
stored_band new_band(band_shape shape, int layout, int64_t padding);

/* `a` must be zero outside the band. */
stored_band band_of(matrix a, band_shape shape, int layout, int64_t padding);

/* Column-major. */
matrix dense_of(stored_band a);

/* Asserts that the corners and the padding are untouched. */
void free_band(stored_band a);

bool band_is_nan(stored_band a);

ordlu_status factor_stored(stored_band a, const ordlu_options *options, ordlu_factors **result);
ordlu_int gbtrfnp_stored(stored_band a);

/* These three are dense and column-major. Entries of the first are real, from -2 to 2. */
matrix integer_band(generator *random, band_shape shape, double share_of_zeros);
matrix dominant_band(generator *random, band_shape shape);
/* The real `a` times powers of i by row and by column, which keeps its pivots and its symmetry. */
void turn_phases(matrix a);

/* For each column of a real matrix of integers, the row of its pivot or -1, by arithmetic modulo a
 * prime. Release it with free. */
int64_t *exact_pivot_rows(matrix a);

/* 0 leaves the cuts to the library; a small width puts many panels and windows in a small band. */
void use_cuts(int64_t panel_width, int threads);

#endif
