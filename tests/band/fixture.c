#include "fixture.h"

#include <stdlib.h>
#ifdef _OPENMP
#include <omp.h>
#endif

#include "platform/tuning.h"
#include "support/allocations.h"

static bool is_corner(band_shape s, int64_t row, int64_t j) {
    return !has_entry(s, row - s.ku + j, j);
}

stored_band new_band(band_shape shape, int layout, int64_t padding) {
    const matrix array = new_matrix(layout, shape.kl + shape.ku + 1, shape.n, padding);
    for (int64_t j = 0; j < array.cols; j++)
        for (int64_t row = 0; row < array.rows; row++)
            if (is_corner(shape, row, j))
                *at(array, row, j) = make_scalar(NAN, 7);
    return (stored_band){shape, array};
}

stored_band band_of(matrix a, band_shape shape, int layout, int64_t padding) {
    const stored_band stored = new_band(shape, layout, padding);
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = 0; i < a.rows; i++)
            if (has_entry(shape, i, j))
                *entry_of(stored, i, j) = *at(a, i, j);
            else if (*at(a, i, j) != 0)
                fail_msg("the test's matrix leaves its band");
    return stored;
}

matrix dense_of(stored_band a) {
    const matrix whole = new_matrix(ORDLU_COL_MAJOR, a.shape.m, a.shape.n, 0);
    for (int64_t j = 0; j < whole.cols; j++)
        for (int64_t i = 0; i < whole.rows; i++)
            if (has_entry(a.shape, i, j))
                *at(whole, i, j) = *entry_of(a, i, j);
    return whole;
}

void free_band(stored_band a) {
    for (int64_t j = 0; j < a.array.cols; j++)
        for (int64_t row = 0; row < a.array.rows; row++)
            if (is_corner(a.shape, row, j) &&
                (!isnan(real_part(*at(a.array, row, j))) ||
                 (IS_COMPLEX && imaginary_part(*at(a.array, row, j)) != 7)))
                fail_msg("a corner was written");
    free_matrix(a.array);
}

bool band_is_nan(stored_band a) {
    for (int64_t j = 0; j < a.array.cols; j++)
        for (int64_t row = 0; row < a.array.rows; row++)
            if (!isnan(real_part(*at(a.array, row, j))))
                return false;
    return true;
}

ordlu_status factor_stored(stored_band a, const ordlu_options *options, ordlu_factors **result) {
    const band_shape s = a.shape;
    return TYPED(factor_band)(layout_of(a.array), s.m, s.n, s.kl, s.ku, a.array.data,
                              a.array.stride, options, result);
}

ordlu_int gbtrfnp_stored(stored_band a) {
    const band_shape s = a.shape;
    return TYPED(gbtrfnp)(layout_of(a.array), (ordlu_int)s.m, (ordlu_int)s.n, (ordlu_int)s.kl,
                          (ordlu_int)s.ku, a.array.data, (ordlu_int)a.array.stride);
}

matrix integer_band(generator *random, band_shape shape, double share_of_zeros) {
    static const real values[] = {1, -1, 1, -1, 2, -2};
    const matrix a = new_matrix(ORDLU_COL_MAJOR, shape.m, shape.n, 0);
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = 0; i < a.rows; i++)
            if (has_entry(shape, i, j) && !random_chance(random, share_of_zeros))
                *at(a, i, j) = values[random_between(random, 0, COUNT_OF(values) - 1)];
    return a;
}

matrix dominant_band(generator *random, band_shape shape) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, shape.m, shape.n, 0);
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = 0; i < a.rows; i++)
            if (has_entry(shape, i, j))
                *at(a, i, j) =
                    random_scalar(random) + (real)(i == j ? 2 * (shape.kl + shape.ku) + 3 : 0);
    return a;
}

void turn_phases(matrix a) {
    const scalar powers[] = {1, make_scalar(0, 1), -1, make_scalar(0, -1)};
    for (int64_t j = 0; j < a.cols && IS_COMPLEX; j++)
        for (int64_t i = 0; i < a.rows; i++)
            *at(a, i, j) *= powers[(i * (i + 1) / 2 + 3 * (j * (j + 1) / 2)) % 4];
}

int64_t *exact_pivot_rows(matrix a) {
    const int64_t prime = 2147483629, m = a.rows;
    int64_t *x = allocate(m * a.cols, sizeof *x), *row_of = allocate(a.cols, sizeof *row_of);
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = 0; i < m; i++)
            x[i + j * m] = (int64_t)real_part(*at(a, i, j));
    /* Column operations without division, which leave nothing in a pivot's row after it. */
    for (int64_t j = 0; j < a.cols; j++) {
        int64_t top = 0;
        while (top < m && x[top + j * m] == 0)
            top++;
        row_of[j] = top < m ? top : -1;
        for (int64_t k = j + 1; k < a.cols && top < m; k++)
            for (int64_t i = 0, u = x[top + k * m]; i < m && u != 0; i++)
                x[i + k * m] = (x[i + k * m] * x[top + j * m] - x[i + j * m] * u) % prime;
    }
    free(x);
    return row_of;
}

void use_cuts(int64_t panel_width, int threads) {
    ordlu_tuning = (tuning){.panel_width = panel_width, .tile_columns = panel_width};
#ifdef _OPENMP
    omp_set_num_threads(threads);
#else
    (void)threads;
#endif
}
