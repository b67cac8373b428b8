/* ordlu_?factor_band against exact arithmetic and ordlu_?factor, and its factors against A. */
#include <stdlib.h>

#include "fixture.h"
#include "groups.h"
#include "support/allocations.h"

static const ordlu_options defaults = ORDLU_OPTIONS_INIT;

static int random_layout(generator *random) {
    return random_chance(random, 0.5) ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR;
}

/* L, or the transpose of U. */
static matrix unpacked(const ordlu_factors *factors, stored_band lu, bool upper) {
    const int64_t slots = ordlu_slots(factors);
    int64_t *starts = allocate(slots + 1, sizeof *starts);
    const scalar *data = lu.array.data;
    assert_int_equal(TYPED(unpack_band)(factors, data, lu.array.stride, upper, starts, NULL, NULL),
                     ORDLU_OK);
    int64_t *indices = allocate(starts[slots], sizeof *indices);
    scalar *values = allocate(starts[slots], sizeof *values);
    assert_int_equal(
        TYPED(unpack_band)(factors, data, lu.array.stride, upper, starts, indices, values),
        ORDLU_OK);
    const matrix factor = new_matrix(ORDLU_COL_MAJOR, upper ? lu.shape.n : lu.shape.m, slots, 0);
    for (int64_t s = 0; s < slots; s++)
        for (int64_t k = starts[s]; k < starts[s + 1]; k++) {
            assert_true(values[k] != 0 && indices[k] < factor.rows);
            assert_true(indices[k] > (k > starts[s] ? indices[k - 1] : s - 1));
            *at(factor, indices[k], s) = values[k];
        }
    free(starts);
    free(indices);
    free(values);
    return factor;
}

/* The sum of the terms, read from the band as the header describes them. Nothing else is there. */
static matrix sum_of_terms(const ordlu_factors *factors, stored_band lu) {
    const matrix packed = dense_of(lu);
    const int64_t rank = ordlu_rank(factors);
    const ordlu_pivot *pivots = ordlu_pivots(factors);
    const matrix l = new_matrix(ORDLU_COL_MAJOR, packed.rows, rank, 0);
    const matrix u = new_matrix(ORDLU_COL_MAJOR, rank, packed.cols, 0);
    for (int64_t t = 0; t < rank; t++)
        for (int64_t j = pivots[t].column; j < packed.cols; j++) {
            *at(u, t, j) = *at(packed, pivots[t].row, j);
            *at(packed, pivots[t].row, j) = 0;
        }
    for (int64_t t = 0; t < rank; t++)
        for (int64_t i = pivots[t].row; i < packed.rows; i++) {
            *at(l, i, t) = i == pivots[t].row ? 1 : *at(packed, i, pivots[t].column);
            *at(packed, i, pivots[t].column) = 0;
        }
    assert_true(frobenius_norm(packed) == 0);
    const matrix sum = product(l, u);
    free_matrix(packed);
    free_matrix(l);
    free_matrix(u);
    return sum;
}

static void check_factors(const ordlu_factors *factors, stored_band lu, matrix a, ordlu_form form) {
    const double width = (double)(lu.shape.kl + lu.shape.ku + 1);
    const double bound = (16 * UNIT_ROUNDOFF * ordlu_growth(factors) + 2 * ordlu_dropped(factors)) *
                         (width + sqrt((double)a.rows));
    const matrix sum = sum_of_terms(factors, lu);
    const double distance = relative_distance(sum, a);
    assert_at_most(distance, bound);
    free_matrix(sum);
    if (!ordlu_exists(factors, form)) {
        int64_t starts[1];
        assert_int_equal(
            TYPED(unpack_band)(factors, lu.array.data, lu.array.stride, true, starts, NULL, NULL),
            ORDLU_NO_LU);
        return;
    }
    const matrix l = unpacked(factors, lu, false), u = unpacked(factors, lu, true);
    assert_at_most(product_distance(l, transposed(u), a), bound);
    for (int64_t s = 0; s < l.cols && form != ORDLU_FORM_GENERAL; s++)
        assert_true(*at(form == ORDLU_FORM_UNIT_LOWER ? l : u, s, s) == 1);
    free_matrix(l);
    free_matrix(u);
}

static void assert_same_pivots(const ordlu_factors *band, const ordlu_factors *whole) {
    const int64_t rank = ordlu_rank(whole);
    assert_int_equal(ordlu_rank(band), rank);
    assert_memory_equal(ordlu_pivots(band), ordlu_pivots(whole),
                        (size_t)rank * sizeof(ordlu_pivot));
    for (ordlu_form form = ORDLU_FORM_GENERAL; form <= ORDLU_FORM_UNIT_UPPER; form++) {
        assert_int_equal(ordlu_exists(band, form), ordlu_exists(whole, form));
        if (!ordlu_exists(band, form))
            assert_memory_equal(ordlu_find_witness(band, form), ordlu_find_witness(whole, form),
                                sizeof(ordlu_witness));
    }
}

typedef struct {
    int64_t cases, certain, other_certainty;
} tally;

/* Unless NULL, `exact` has each column's pivot row. Where both results are uncertain, rounding may
 * have decided them. */
static void compare_with_dense(generator *random, matrix a, band_shape shape, ordlu_options options,
                               const int64_t *exact, tally *seen) {
    options.form = (ordlu_form)random_between(random, ORDLU_FORM_GENERAL, ORDLU_FORM_UNIT_UPPER);
    const stored_band lu = band_of(a, shape, random_layout(random), random_between(random, 0, 2));
    ordlu_factors *band = NULL, *whole = NULL;
    const ordlu_status status = factor_stored(lu, &options, &band);
    assert_int_equal(status, ordlu_exists(band, options.form) ? ORDLU_OK : ORDLU_NO_LU);
    check_factors(band, lu, a, options.form);
    assert_true(TYPED(analyze)(layout_of(a), a.rows, a.cols, a.data, a.stride, &options, &whole) >=
                0);

    seen->cases++;
    seen->certain += ordlu_certain(band);
    seen->other_certainty += ordlu_certain(band) != ordlu_certain(whole);
    if (ordlu_certain(band) && ordlu_certain(whole)) {
        assert_same_pivots(band, whole);
        assert_near(ordlu_growth(band), ordlu_growth(whole),
                    (IS_DOUBLE ? 1e-6 : 1e-2) * ordlu_growth(whole));
    }
    if (exact && ordlu_certain(band)) {
        int64_t rank = 0;
        for (int64_t j = 0; j < a.cols; j++)
            rank += exact[j] >= 0;
        assert_int_equal(ordlu_rank(band), rank);
        for (int64_t t = 0; t < rank; t++)
            assert_int_equal(ordlu_pivots(band)[t].row, exact[ordlu_pivots(band)[t].column]);
    }
    ordlu_free(band);
    ordlu_free(whole);
    free_band(lu);
}

static void assert_mostly_certain(tally seen, double share, double share_of_others) {
    assert_at_most(share * (double)seen.cases, (double)seen.certain);
    assert_at_most((double)seen.other_certainty, share_of_others * (double)seen.cases);
}

static void mirror_lower_triangle(matrix a, band_shape shape) {
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = j; i < a.rows; i++) {
            const scalar entry = has_entry(shape, j, i) ? *at(a, i, j) : 0;
            *at(a, i, j) = i == j ? real_part(entry) : entry;
            *at(a, j, i) = conjugate(*at(a, i, j));
        }
}

static void compare_integers(generator *random, band_shape shape, double zeros, tally *seen) {
    const matrix a = integer_band(random, shape, zeros);
    if (shape.m == shape.n && random_chance(random, 0.5))
        mirror_lower_triangle(a, shape);
    int64_t *exact = exact_pivot_rows(a);
    turn_phases(a);
    compare_with_dense(random, a, shape, defaults, exact, seen);
    free(exact);
    free_matrix(a);
}

TEST(every_small_shape_has_the_exact_pivots) {
    generator random = {1};
    tally seen = {0};
    for (int code = 0; code < 8 * 8 * 5 * 5 * 3; code++) {
        static const int64_t widths[] = {0, 1, 2, 3, 8};
        use_cuts(code / 1600, 1);
        const band_shape shape = {code % 8, code / 8 % 8, widths[code / 64 % 5],
                                  widths[code / 320 % 5]};
        compare_integers(&random, shape, 0.35, &seen);
    }
    assert_mostly_certain(seen, 0.99, 0.002);
}

TEST(pivots_off_the_diagonal_cross_windows) {
    generator random = {2};
    tally seen = {0};
    for (int trial = 0; trial < 600; trial++) {
        use_cuts(random_chance(&random, 0.5) ? 0 : random_between(&random, 1, 9),
                 trial % 50 ? 1 : 2);
        const int64_t n = random_between(&random, 20, 70);
        const band_shape shape = {trial % 2 ? n : n + random_between(&random, -15, 15), n,
                                  random_between(&random, 0, 6), random_between(&random, 0, 6)};
        compare_integers(&random, shape, trial % 3 ? 0.7 : 0.4, &seen);
    }
    assert_mostly_certain(seen, IS_DOUBLE ? 0.95 : 0.7, IS_DOUBLE ? 0.01 : 0.03);
}

/* L U with `lost` columns of L left out, and rounding errors where they were. With a `shift`, the
 * pivots lie that far below the diagonal. */
static matrix planted_band(generator *random, band_shape shape, int64_t shift, int lost,
                           bool hermitian) {
    const int64_t terms = min64(shape.m - max64(shift, 0), shape.n + min64(shift, 0));
    const matrix l = new_matrix(ORDLU_COL_MAJOR, shape.m, terms, 0);
    const matrix u = new_matrix(ORDLU_COL_MAJOR, terms, shape.n, 0);
    for (int64_t t = 0; t < terms; t++) {
        const int64_t row = t + max64(shift, 0), column = t - min64(shift, 0);
        if (random_between(random, 1, terms) <= lost)
            continue;
        for (int64_t i = row; has_entry(shape, i, column); i++)
            *at(l, i, t) = i == row ? 1 : random_scalar(random) / (real)(shape.kl + shape.ku);
        for (int64_t j = column; has_entry(shape, row, j); j++)
            *at(u, t, j) = hermitian     ? conjugate(*at(l, j, t))
                           : j == column ? 1
                                         : random_scalar(random) / (real)(shape.kl + shape.ku);
    }
    const matrix a = product(l, u);
    if (hermitian)
        mirror_lower_triangle(a, shape);
    free_matrix(l);
    free_matrix(u);
    return a;
}

TEST(rounded_bands_get_the_dense_verdict_under_each_test) {
    static const int64_t widths[] = {1, 1, 2, 2, 2, 3, 5, 9, 17, 50};
    static const ordlu_zero tests[] = {ORDLU_ZERO_AUTO, ORDLU_ZERO_THRESHOLD, ORDLU_ZERO_RELATIVE};
    generator random = {3};
    tally seen = {0};
    for (int trial = 0; trial < 240; trial++) {
        use_cuts(trial % 5 ? 0 : random_between(&random, 1, 12), 1);
        const bool hermitian = trial % 4 == 0;
        const int64_t n = random_between(&random, 60, trial % 40 == 1 ? 700 : 110);
        const int64_t kl = widths[random_between(&random, 0, 9)];
        const band_shape shape = {trial % 2 ? n + random_between(&random, -9, 9) : n, n, kl,
                                  trial % 4 < 2 ? kl : widths[random_between(&random, 0, 9)]};
        const int64_t shift = hermitian ? 0 : random_between(&random, -1, 1);
        const matrix a = planted_band(&random, shape, shift, trial % 7, hermitian);
        ordlu_options options = defaults;
        options.zero = tests[trial % 3];
        options.threshold = IS_DOUBLE ? 1e-9 : 2e-5;
        compare_with_dense(&random, a, shape, options, NULL, &seen);
        free_matrix(a);
    }
    assert_mostly_certain(seen, 0.9, 0.02);
}

/* Their errors are far above rounding, and a dropped row is as large as the root of the tolerance.
 */
TEST(semidefinite_bands_drop_whole_rows_under_a_tolerance) {
    generator random = {4};
    tally seen = {0};
    for (int trial = 0; trial < 60; trial++) {
        use_cuts(trial % 3 ? 0 : 3, 1);
        const band_shape shape = {80, 80, 2 + trial % 5, 2 + trial % 5};
        const matrix a = planted_band(&random, shape, 0, 6, true);
        const real error = IS_DOUBLE ? (real)1e-9 : (real)1e-5;
        for (int64_t k = 0; k < a.rows; k++)
            *at(a, k, k) *= 1 + error * (real)random_uniform(&random);
        if (trial % 2)
            *at(a, 1, 0) *= (real)(1 + 4 * UNIT_ROUNDOFF);
        ordlu_options options = defaults;
        options.zero = ORDLU_ZERO_RELATIVE;
        options.threshold = 100 * error;
        compare_with_dense(&random, a, shape, options, NULL, &seen);
        free_matrix(a);
    }
    assert_mostly_certain(seen, 0.9, 0.02);
}

TEST(graded_bands_get_the_dense_scales) {
    generator random = {5};
    tally seen = {0};
    for (int trial = 0; trial < 80; trial++) {
        use_cuts(0, 1);
        const band_shape shape = {70, 70, trial % 4 ? 1 + trial % 3 : 24, 2 + trial % 2 * 20};
        const matrix a = planted_band(&random, shape, 0, 3, false);
        for (int64_t k = 0; k < 2 * a.rows; k++) {
            const int most = IS_DOUBLE ? 12 : 3;
            const real scale = (real)ldexp(1, (int)random_between(&random, -most, most));
            for (int64_t i = 0; i < a.rows; i++)
                *at(k % 2 ? a : transposed(a), i, k / 2) *= scale;
        }
        compare_with_dense(&random, a, shape, defaults, NULL, &seen);
        free_matrix(a);
    }
    assert_mostly_certain(seen, 0.4, 0.03);
}

/* A last pivot that sinks into the noise of all the others loses its certainty at the same place.
 */
TEST(the_noise_is_that_of_the_dense_matrix) {
    static const int64_t widths[][2] = {{1, 1}, {2, 2}, {1, 2}, {2, 1}, {3, 1}, {4, 5}, {11, 9}};
    generator random = {6};
    tally seen = {0};
    use_cuts(0, 1);
    for (int trial = 0; trial < 96; trial++) {
        const band_shape shape = {150, 150, widths[trial % 7][0], widths[trial % 7][1]};
        const matrix a = dominant_band(&random, shape);
        for (int64_t j = 0; j < a.cols; j++)
            for (int64_t i = 0; i < a.rows; i++)
                *at(a, i, j) =
                    i == j || !has_entry(shape, i, j) ? 0 : -2 - real_part(*at(a, j, j)) / 8;
        for (int64_t j = 0; j < a.cols; j++)
            for (int64_t i = 0; i < a.rows; i++)
                *at(a, j, j) -= i == j ? 0 : *at(a, i, j);
        *at(a, 149, 149) += (real)(UNIT_ROUNDOFF * pow(2, 4 + trial / 5.0));
        turn_phases(a);
        compare_with_dense(&random, a, shape, defaults, NULL, &seen);
        free_matrix(a);
    }
    assert_mostly_certain(seen, 0.1, 0.03);
    assert_true(seen.certain < seen.cases);
}

TEST(wide_windows_share_their_work) {
    generator random = {8};
    tally seen = {0};
    for (int trial = 0; trial < 3; trial++) {
        use_cuts(0, 2);
        const band_shape shape = {trial == 2 ? 500 : 520, 520, 200, 200};
        const matrix a =
            planted_band(&random, shape, 70 * (trial % 2) - 30 * (trial / 2), 5, !trial);
        compare_with_dense(&random, a, shape, defaults, NULL, &seen);
        free_matrix(a);
    }
    assert_mostly_certain(seen, 1, 0);
}

TEST(wide_bands_have_the_same_bits_on_any_threads) {
    generator random = {7};
    for (int trial = 0; trial < 2; trial++) {
        const band_shape shape = {420, 420, 200, 200};
        const matrix a = dominant_band(&random, shape);
        if (trial == 1)
            mirror_lower_triangle(a, shape);
        stored_band lu[2];
        for (int k = 0; k < 2; k++) {
            use_cuts(0, 1 + 2 * k);
            lu[k] = band_of(a, shape, trial ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR, 0);
            ordlu_factors *factors = NULL;
            assert_int_equal(factor_stored(lu[k], NULL, &factors), ORDLU_OK);
            assert_true(ordlu_certain(factors) && ordlu_rank(factors) == shape.n);
            if (k == 1) {
                const matrix sum = sum_of_terms(factors, lu[k]);
                assert_at_most(relative_distance(sum, a), 32 * UNIT_ROUNDOFF);
                free_matrix(sum);
            }
            ordlu_free(factors);
        }
        assert_true(same_bits(lu[0].array, lu[1].array));
        free_band(lu[0]);
        free_band(lu[1]);
        free_matrix(a);
    }
}

int run_factor_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_small_shape_has_the_exact_pivots),
        cmocka_unit_test(pivots_off_the_diagonal_cross_windows),
        cmocka_unit_test(rounded_bands_get_the_dense_verdict_under_each_test),
        cmocka_unit_test(semidefinite_bands_drop_whole_rows_under_a_tolerance),
        cmocka_unit_test(graded_bands_get_the_dense_scales),
        cmocka_unit_test(the_noise_is_that_of_the_dense_matrix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

int run_thread_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wide_windows_share_their_work),
        cmocka_unit_test(wide_bands_have_the_same_bits_on_any_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
