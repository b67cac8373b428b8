/* ordlu_?gbtrfnp and ordlu_?gbtrf */
#include <stdlib.h>

#include "fixture.h"
#include "groups.h"
#include "support/allocations.h"

#define GBTRS PASTE(SCALAR_PREFIX, gbtrs_, )
void GBTRS(const char *op, const ordlu_int *n, const ordlu_int *kl, const ordlu_int *ku,
           const ordlu_int *nrhs, const scalar *ab, const ordlu_int *ldab, const ordlu_int *ipiv,
           scalar *b, const ordlu_int *ldb, ordlu_int *info, size_t op_length);

static const int layouts[] = {ORDLU_COL_MAJOR, ORDLU_ROW_MAJOR};

/* Also that `info` is the first zero on the diagonal. */
static void check_product(stored_band lu, matrix a, ordlu_int info, double bound) {
    const int64_t p = min64(a.rows, a.cols);
    const matrix l = dense_of(lu), u = dense_of(lu);
    int64_t first_zero = 0;
    for (int64_t k = p - 1; k >= 0; k--) {
        first_zero = *at(u, k, k) == 0 ? k + 1 : first_zero;
        TYPED(fill)(block(u, k + 1, k, a.rows - k - 1, 1), 0);
        TYPED(fill)(block(l, 0, k, k, 1), 0);
        *at(l, k, k) = 1;
    }
    assert_int_equal(info, first_zero);
    assert_at_most(product_distance(column_range(l, 0, p), row_range(u, 0, p), a), bound);
    free_matrix(l);
    free_matrix(u);
}

static bool fits(matrix packed, band_shape shape) {
    for (int64_t j = 0; j < packed.cols; j++)
        for (int64_t i = 0; i < packed.rows; i++)
            if (*at(packed, i, j) != 0 && !has_entry(shape, i, j))
                return false;
    return true;
}

/* Whether every pivot is 1, 2 or 4 or the inverse, so that no elimination rounds. */
static bool has_plain_pivots(matrix a, bool *cross) {
    const matrix s = clone_matrix(a, ORDLU_COL_MAJOR, 0);
    bool plain = true;
    for (int64_t j = 0, lowest = 0; j < s.cols; j++) {
        int64_t top = 0;
        while (top < s.rows && *at(s, top, j) == 0)
            top++;
        if (top == s.rows)
            continue;
        *cross |= top < lowest;
        lowest = max64(lowest, top);
        const real size = magnitude(*at(s, top, j));
        plain &= size == 1 || size == 2 || size == 4 || size == 0.5 || size == 0.25;
        for (int64_t k = j + 1; k < s.cols; k++)
            for (int64_t i = s.rows - 1; i >= top; i--)
                *at(s, i, k) -= *at(s, i, j) / *at(s, top, j) * *at(s, top, k);
    }
    free_matrix(s);
    return plain;
}

TEST(info_is_the_dense_one_where_the_band_can_hold_the_factors) {
    generator random = {11};
    int outcomes[4] = {0};
    for (int trial = 0; trial < 12000; trial++) {
        use_cuts(trial % 3, 1);
        const band_shape shape = {random_between(&random, 0, 6), random_between(&random, 0, 6),
                                  random_between(&random, 0, 5), random_between(&random, 0, 5)};
        const matrix a = integer_band(&random, shape, trial % 4 < 2 ? 0.3 : 0.6);
        turn_phases(a);
        const matrix whole = clone_matrix(a, ORDLU_COL_MAJOR, 0);
        const ordlu_int p = (ordlu_int)min64(a.rows, a.cols);
        const ordlu_int expected =
            TYPED(getrfnp)(ORDLU_COL_MAJOR, (ordlu_int)a.rows, (ordlu_int)a.cols, whole.data,
                           (ordlu_int)whole.stride);
        const stored_band lu = band_of(a, shape, layouts[trial % 2], trial % 5 / 4);
        const ordlu_int info = gbtrfnp_stored(lu);
        if (info > p)
            assert_true(band_is_nan(lu) && info <= 2 * p);
        /* Where pivots cross, the dense L is another one, and by chance may be narrower. */
        bool cross = false;
        if (has_plain_pivots(a, &cross)) {
            const bool misfits = info > p && expected <= p;
            outcomes[misfits ? 3 : (info > 0) + (info > p)]++;
            if (misfits)
                assert_true(cross || !fits(whole, shape));
            else
                assert_int_equal(info, expected);
            if (info <= p)
                check_product(lu, a, info, 64 * UNIT_ROUNDOFF);
        }
        free_band(lu);
        free_matrix(whole);
        free_matrix(a);
    }
    for (int k = 0; k < 4; k++)
        assert_true(outcomes[k] > 10);
}

static const int64_t widths[][2] = {{1, 1}, {2, 2},  {1, 2},  {2, 1},   {0, 3},   {3, 0},   {4, 4},
                                    {7, 9}, {13, 5}, {38, 3}, {19, 17}, {33, 50}, {70, 110}};

TEST(a_zero_pivot_is_found_anywhere) {
    generator random = {12};
    use_cuts(0, 1);
    for (int w = 0; w < COUNT_OF(widths); w++)
        for (int64_t k = 0; k <= 56; k++) {
            const band_shape shape = {56 + k % 3, 56 + k % 5, widths[w][0], widths[w][1]};
            const ordlu_int p = (ordlu_int)min64(shape.m, shape.n);
            const matrix a = dominant_band(&random, shape);
            if (k < p)
                TYPED(fill)(column_range(a, k, k + 1), 0);
            stored_band lu = band_of(a, shape, layouts[k / 2 % 2], k % 2);
            check_product(lu, a, gbtrfnp_stored(lu), 16 * UNIT_ROUNDOFF);
            assert_true(k >= p || *entry_of(lu, k, k) == 0);
            free_band(lu);

            if (has_entry(shape, k + 1, k) && k < p) {
                *at(a, k + 1, k) = 1;
                lu = band_of(a, shape, layouts[k % 2], 0);
                assert_int_equal(gbtrfnp_stored(lu), p + k + 1);
                assert_true(band_is_nan(lu));
                free_band(lu);
            }
            free_matrix(a);
        }
}

TEST(odd_pivots_are_divided_by_and_nan_spreads) {
    generator random = {13};
    use_cuts(0, 1);
    for (int w = 0; w < 2 * COUNT_OF(widths); w++) {
        const band_shape shape = {70, 70, widths[w / 2][0], widths[w / 2][1]};
        const matrix a = dominant_band(&random, shape);
        for (int64_t i = 0; i < a.rows; i++)
            *at(a, i, 21) *= REAL_MIN / 64;
        stored_band lu = band_of(a, shape, layouts[w % 2], 0);
        check_product(lu, a, gbtrfnp_stored(lu), 16 * UNIT_ROUNDOFF);
        free_band(lu);

        *at(a, 30, 30) = NAN;
        lu = band_of(a, shape, layouts[w % 2], 0);
        assert_int_equal(gbtrfnp_stored(lu), 0);
        assert_true(isnan(real_part(*entry_of(lu, 69, 69))) || shape.kl * shape.ku == 0);
        free_band(lu);
        free_matrix(a);
    }
}

TEST(lapack_solves_with_the_output_of_gbtrf) {
    generator random = {14};
    use_cuts(0, 1);
    for (int w = 0; w < 4 * COUNT_OF(widths); w++) {
        const ordlu_int n = w % 4 < 2 ? 300 : 6, one = 1;
        const ordlu_int kl = (ordlu_int)widths[w / 4][0], ku = (ordlu_int)widths[w / 4][1];
        const band_shape shape = {n, n, kl, ku}, tall = {n, n, kl, kl + ku};
        const matrix a = dominant_band(&random, shape), x = random_matrix(&random, n, 1);
        const matrix b = product(a, x);
        const stored_band lu = band_of(a, tall, layouts[w % 2], 1);
        TYPED(fill)(row_range(lu.array, 0, kl), make_scalar(NAN, 7));
        ordlu_int *ipiv = allocate(n, sizeof *ipiv), info = -1;
        assert_int_equal(TYPED(gbtrf)(layouts[w % 2], n, n, kl, ku, lu.array.data,
                                      (ordlu_int)lu.array.stride, ipiv),
                         0);
        const matrix by_columns = clone_matrix(lu.array, ORDLU_COL_MAJOR, 0);
        const ordlu_int ldab = (ordlu_int)by_columns.stride;
        GBTRS("N", &n, &kl, &ku, &one, by_columns.data, &ldab, ipiv, b.data, &n, &info, 1);
        assert_int_equal(info, 0);
        assert_at_most(relative_distance(b, x), 32 * UNIT_ROUNDOFF);
        free(ipiv);
        free_matrix(by_columns);
        free_band(lu);
        free_matrix(a);
        free_matrix(x);
        free_matrix(b);
    }
}

int run_strict_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(info_is_the_dense_one_where_the_band_can_hold_the_factors),
        cmocka_unit_test(a_zero_pivot_is_found_anywhere),
        cmocka_unit_test(odd_pivots_are_divided_by_and_nan_spreads),
        cmocka_unit_test(lapack_solves_with_the_output_of_gbtrf),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
