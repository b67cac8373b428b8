/* What the band routines refuse, and what the array holds afterwards. */
#include <string.h>

#include "fixture.h"
#include "groups.h"
#include "support/allocations.h"

static stored_band sample(band_shape shape, int layout) {
    generator random = {31};
    const matrix a = dominant_band(&random, shape);
    const stored_band stored = band_of(a, shape, layout, 0);
    free_matrix(a);
    use_cuts(0, 1);
    return stored;
}

static void assert_error(ordlu_status status, ordlu_status expected, const char *word) {
    assert_int_equal(status, expected);
    assert_non_null(strstr(ordlu_last_error()->message, word));
}

static void assert_refused(stored_band a, const ordlu_options *options, ordlu_status expected,
                           const char *word) {
    const matrix before = clone_matrix(a.array, layout_of(a.array), 0);
    ordlu_factors *factors = (ordlu_factors *)&a;
    assert_error(factor_stored(a, options, &factors), expected, word);
    assert_null(factors);
    assert_true(same_bits(a.array, before));
    free_matrix(before);
}

TEST(what_cannot_keep_to_a_band_is_refused_by_name) {
    stored_band a = sample((band_shape){9, 9, 2, 1}, ORDLU_COL_MAJOR);
    ordlu_options options = ORDLU_OPTIONS_INIT;
    options.zero = ORDLU_ZERO_EXACT;
    assert_refused(a, &options, ORDLU_ERROR_ARGUMENT, "exact");
    options.zero = ORDLU_ZERO_AUTO;
    options.form = ORDLU_FORM_PIVOTED;
    assert_refused(a, &options, ORDLU_ERROR_ARGUMENT, "pivoted");
    options.form = ORDLU_FORM_TWO_SIDED;
    assert_refused(a, &options, ORDLU_ERROR_ARGUMENT, "two-sided");
    assert_refused((stored_band){{9, 9, -1, 1}, a.array}, NULL, ORDLU_ERROR_ARGUMENT, "kl");
    assert_refused((stored_band){{9, 9, 2, 2}, a.array}, NULL, ORDLU_ERROR_ARGUMENT, "ldab");
    assert_error(factor_stored(a, NULL, NULL), ORDLU_ERROR_ARGUMENT, "result");
    free_band(a);
}

TEST(nan_and_inf_are_found_in_every_place) {
    static const band_shape shapes[] = {{40, 40, 2, 2}, {30, 45, 1, 3}, {100, 100, 34, 33}};
    for (int k = 0; k < 2 * COUNT_OF(shapes); k++) {
        const stored_band a = sample(shapes[k / 2], ORDLU_ROW_MAJOR + k % 2);
        for (int64_t place = 0; place < a.shape.m * a.shape.n; place += k < 4 ? 1 : 23) {
            const int64_t i = place % a.shape.m, j = place / a.shape.m;
            if (!has_entry(a.shape, i, j))
                continue;
            const scalar kept = *entry_of(a, i, j);
            const real bad = place % 2 ? NAN : INFINITY;
            *entry_of(a, i, j) = IS_COMPLEX && place % 3 ? make_scalar(1, bad) : bad;
            assert_refused(a, NULL, ORDLU_ERROR_NOT_FINITE, place % 2 ? "NaN" : "Inf");
            assert_true(ordlu_last_error()->row == i && ordlu_last_error()->column == j);
            *entry_of(a, i, j) = kept;
        }
        free_band(a);
    }
}

TEST(an_overflow_names_its_pivot_and_fills_in_nan) {
    for (int k = 0; k < 6; k++) {
        const int64_t width = k < 2 ? 1 : k < 4 ? 2 : 20;
        const stored_band a = sample((band_shape){90, 90, width, width}, ORDLU_ROW_MAJOR + k % 2);
        for (int64_t i = 40 - width; i < 40; i++)
            *entry_of(a, i, 40) = *entry_of(a, 40, i) = 0;
        *entry_of(a, 40, 40) = 1 / REAL_MATH(sqrt)(REAL_MAX) / 16;
        *entry_of(a, 41, 40) = REAL_MATH(sqrt)(REAL_MAX);
        ordlu_options options = ORDLU_OPTIONS_INIT;
        options.zero = ORDLU_ZERO_STRICT;
        ordlu_factors *factors = NULL;
        assert_error(factor_stored(a, &options, &factors), ORDLU_ERROR_OVERFLOW,
                     "row 41, column 41");
        assert_true(!factors && band_is_nan(a));
        free_band(a);
    }
}

typedef struct {
    int calls, cancelling_call;
    double fraction;
} listener;

static int listen(double fraction, void *data) {
    listener *heard = data;
    assert_true(heard->fraction <= fraction && fraction <= 1);
    heard->fraction = fraction;
    return ++heard->calls == heard->cancelling_call;
}

TEST(the_callback_hears_of_progress_and_can_cancel) {
    for (int cancelling = 0, calls = 0; cancelling <= calls; cancelling++) {
        const stored_band a = new_band((band_shape){150000, 150000, 1, 1}, ORDLU_COL_MAJOR, 0);
        for (int64_t k = 0; k < a.shape.n; k++)
            *entry_of(a, k, k) = 1;
        listener heard = {0, cancelling, 0};
        ordlu_options options = ORDLU_OPTIONS_INIT;
        options.progress = listen;
        options.progress_data = &heard;
        ordlu_factors *factors = NULL;
        const ordlu_status status = factor_stored(a, &options, &factors);
        if (cancelling == 0) {
            calls = heard.calls;
            assert_true(status == ORDLU_OK && calls > 2 && heard.fraction == 1);
        } else {
            assert_true(status == ORDLU_ERROR_CANCELLED && !factors && band_is_nan(a));
        }
        ordlu_free(factors);
        free_band(a);
    }
}

TEST(a_failed_allocation_changes_nothing) {
    const stored_band a = sample((band_shape){200, 200, 60, 50}, ORDLU_ROW_MAJOR);
    const matrix before = clone_matrix(a.array, ORDLU_ROW_MAJOR, 0);
    watch_allocations(0);
    assert_int_equal(gbtrfnp_stored(a), ORDLU_INFO_MEMORY);
    ordlu_factors *factors = NULL;
    for (int64_t call = 0; !factors; call++) {
        assert_true(same_bits(a.array, before));
        watch_allocations(call);
        const ordlu_status status = factor_stored(a, NULL, &factors);
        const allocations seen = seen_allocations();
        assert_int_equal(status, seen.failed ? ORDLU_ERROR_MEMORY : ORDLU_OK);
        assert_true(!seen.failed || seen.held_bytes == 0);
    }
    int64_t starts[201];
    watch_allocations(0);
    assert_int_equal(
        TYPED(unpack_band)(factors, a.array.data, a.array.stride, false, starts, NULL, NULL),
        ORDLU_ERROR_MEMORY);
    ordlu_free(factors);
    free_matrix(before);
    free_band(a);
}

TEST(unpacking_checks_its_arguments) {
    scalar ab[] = {0, REAL_MIN, 1024, 0}, values[2];
    int64_t starts[2], indices[2];
    ordlu_options options = ORDLU_OPTIONS_INIT;
    options.form = ORDLU_FORM_UNIT_UPPER;
    ordlu_factors *band = NULL, *whole = NULL;
    assert_int_equal(TYPED(factor_band)(ORDLU_COL_MAJOR, 1, 2, 0, 1, ab, 2, &options, &band), 0);
    assert_int_equal(TYPED(factor)(ORDLU_COL_MAJOR, 1, 1, ab + 2, 1, NULL, &whole), 0);
    const ordlu_status bad = ORDLU_ERROR_ARGUMENT;
    assert_error(TYPED(unpack_band)(NULL, ab, 2, true, starts, NULL, NULL), bad, "factors");
    assert_error(TYPED(unpack_band)(whole, ab, 2, true, starts, NULL, NULL), bad, "band");
    assert_error(TYPED(unpack_band)(band, ab, 1, true, starts, NULL, NULL), bad, "ldlu");
    assert_error(TYPED(unpack_band)(band, ab, 2, true, NULL, NULL, NULL), bad, "starts");
    assert_error(TYPED(unpack_band)(band, ab, 2, true, starts, indices, NULL), bad, "values");
    assert_error(TYPED(unpack_band)(band, ab, 2, true, starts, indices, values),
                 ORDLU_ERROR_OVERFLOW, "U");
    assert_true(isnan(real_part(values[0])));
    ordlu_free(band);
    ordlu_free(whole);
}

TEST(the_lapack_style_routines_number_a_bad_argument) {
    scalar ab[16] = {0};
    ordlu_int ipiv[4];
    const int by_columns = ORDLU_COL_MAJOR;
    assert_int_equal(TYPED(gbtrfnp)(0, 4, 4, 1, 1, ab, 3), -1);
    assert_int_equal(TYPED(gbtrfnp)(by_columns, -1, 4, 1, 1, ab, 3), -2);
    assert_int_equal(TYPED(gbtrfnp)(by_columns, 4, -1, 1, 1, ab, 3), -3);
    assert_int_equal(TYPED(gbtrfnp)(by_columns, 4, 4, -1, 1, ab, 3), -4);
    assert_int_equal(TYPED(gbtrfnp)(by_columns, 4, 4, 1, -1, ab, 3), -5);
    assert_int_equal(TYPED(gbtrfnp)(by_columns, 4, 4, 1, 1, NULL, 3), -6);
    assert_int_equal(TYPED(gbtrfnp)(by_columns, 4, 4, 1, 1, ab, 2), -7);
    assert_int_equal(TYPED(gbtrfnp)(ORDLU_ROW_MAJOR, 4, 4, 1, 1, ab, 3), -7);
    assert_int_equal(TYPED(gbtrf)(by_columns, 4, 4, 1, 1, ab, 3, ipiv), -7);
    assert_int_equal(TYPED(gbtrf)(by_columns, 4, 4, 1, 1, ab, 4, NULL), -8);
    assert_int_equal(TYPED(gbtrf)(by_columns, 0, 4, 1, 1, NULL, 4, NULL), 0);
}

int run_error_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_cannot_keep_to_a_band_is_refused_by_name),
        cmocka_unit_test(nan_and_inf_are_found_in_every_place),
        cmocka_unit_test(an_overflow_names_its_pivot_and_fills_in_nan),
        cmocka_unit_test(the_callback_hears_of_progress_and_can_cancel),
        cmocka_unit_test(a_failed_allocation_changes_nothing),
        cmocka_unit_test(unpacking_checks_its_arguments),
        cmocka_unit_test(the_lapack_style_routines_number_a_bad_argument),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
