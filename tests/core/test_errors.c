/* Bad arguments and bad entries: each has its status and message, and leaves A untouched. */
#include <string.h>

#include "verify.h"

typedef struct {
    int layout;
    int64_t rows, cols, stride;
} shape;

static const shape valid = {ORDLU_COL_MAJOR, 3, 2, 3};

static void assert_refused(shape s, bool has_data, ordlu_options options, ordlu_status status,
                           const char *word) {
    const matrix original = identity_times(3, 2, 7), a = laid_out(original);
    scalar *data = has_data ? a.data : NULL;
    for (int analyze = 0; analyze < 2; analyze++) {
        /* A failure must overwrite whatever the result held. */
        outcome result = {.factors = (ordlu_factors *)&options};
        result.status = analyze ? TYPED(analyze)(s.layout, s.rows, s.cols, data, s.stride, &options,
                                                 &result.factors)
                                : TYPED(factor)(s.layout, s.rows, s.cols, data, s.stride, &options,
                                                &result.factors);
        assert_error(result, status);
        assert_non_null(strstr(ordlu_last_error()->message, word));
        assert_int_equal(ordlu_last_error()->row, -1);
        assert_int_equal(ordlu_last_error()->column, -1);
        assert_true(same_bits(a, original));
    }
    free_matrix(original);
    free_matrix(a);
}

ENGINE_TEST(errors_in_the_array) {
    const ordlu_options options = ORDLU_OPTIONS_INIT;
    static const struct {
        shape bad;
        const char *word;
    } cases[] = {
        {{0, 3, 2, 3}, "layout"},
        {{103, 3, 2, 3}, "layout"},
        {{ORDLU_COL_MAJOR, -1, 2, 3}, "negative"},
        {{ORDLU_ROW_MAJOR, 3, INT64_MIN, 3}, "negative"},
        {{ORDLU_COL_MAJOR, 3, 2, 2}, "lda"},
        {{ORDLU_ROW_MAJOR, 2, 3, 2}, "lda"},
        {{ORDLU_COL_MAJOR, 0, 0, 0}, "lda"},
        {{ORDLU_COL_MAJOR, 3, 2, -3}, "lda"},
    };
    for (int c = 0; c < COUNT_OF(cases); c++)
        assert_refused(cases[c].bad, true, options, ORDLU_ERROR_ARGUMENT, cases[c].word);
    assert_refused(valid, false, options, ORDLU_ERROR_ARGUMENT, "NULL");
}

ENGINE_TEST(errors_for_sizes_past_the_blas) {
    const int64_t huge = ORDLU_INT_BITS == 32 ? INT64_C(1) << 31 : INT64_MAX;
    const shape cases[] = {{ORDLU_COL_MAJOR, 3, 2, huge},
                           {ORDLU_COL_MAJOR, 3, huge, 3},
                           {ORDLU_ROW_MAJOR, huge, 2, 2},
                           {ORDLU_ROW_MAJOR, huge - 1, huge - 1, huge - 1}};
    for (int c = 0; c < COUNT_OF(cases); c++)
        assert_refused(cases[c], true, (ordlu_options)ORDLU_OPTIONS_INIT, ORDLU_ERROR_TOO_LARGE,
                       "large");
}

ENGINE_TEST(errors_in_the_options) {
    for (int bad = -1; bad <= 5; bad += 6) {
        assert_refused(valid, true, options_for((ordlu_form)bad, ORDLU_ZERO_AUTO),
                       ORDLU_ERROR_ARGUMENT, "form");
        assert_refused(valid, true, options_for(ORDLU_FORM_GENERAL, (ordlu_zero)bad),
                       ORDLU_ERROR_ARGUMENT, "zero");
    }
    ordlu_options options = options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_THRESHOLD);
    const double thresholds[] = {-1e-300, NAN, INFINITY};
    for (int t = 0; t < COUNT_OF(thresholds); t++) {
        options.threshold = thresholds[t];
        assert_refused(valid, true, options, ORDLU_ERROR_ARGUMENT, "threshold");
    }
    assert_refused(valid, true, (ordlu_options){0}, ORDLU_ERROR_ARGUMENT, "size");
}

ENGINE_TEST(errors_for_a_missing_result) {
    scalar a[] = {2, 1, 1, 2};
    assert_int_equal(TYPED(factor)(ORDLU_COL_MAJOR, 2, 2, a, 2, NULL, NULL), ORDLU_ERROR_ARGUMENT);
    assert_int_equal(TYPED(analyze)(ORDLU_COL_MAJOR, 2, 2, a, 2, NULL, NULL), ORDLU_ERROR_ARGUMENT);
    assert_non_null(strstr(ordlu_last_error()->message, "result"));
    assert_true(a[1] == 1 && a[3] == 2);
}

ENGINE_TEST(no_error_for_what_is_never_read) {
    const problem p = exact_problem(identity_times(3, 3, 1));
    FOR_EACH_ZERO_TEST(zero) {
        ordlu_options options = options_for(ORDLU_FORM_GENERAL, zero);
        options.threshold = zero == ORDLU_ZERO_THRESHOLD ? 0 : NAN;
        assert_true(verify_factor(&p, options));

        ordlu_factors *factors;
        assert_int_equal(TYPED(factor)(ORDLU_ROW_MAJOR, 4, 0, NULL, 1, &options, &factors),
                         ORDLU_OK);
        ordlu_free(factors);
    }
    free_problem(p);
}

static void assert_not_finite(outcome result, matrix a, ordlu_pivot place, const char *word) {
    assert_error(result, ORDLU_ERROR_NOT_FINITE);
    assert_int_equal(ordlu_last_error()->row, place.row);
    assert_int_equal(ordlu_last_error()->column, place.column);
    assert_non_null(strstr(ordlu_last_error()->message, word));
    assert_true(same_bits(result.packed, a));
    free_outcome(result);
}

static void verify_bad_entry(generator *random, matrix a, ordlu_pivot place) {
    const real values[] = {NAN, INFINITY, -INFINITY};
    real *part = (real *)at(a, place.row, place.column) + random_between(random, 0, PARTS - 1);
    const real good = *part;
    *part = values[random_between(random, 0, 2)];
    const char *word = isnan(*part) ? "NaN" : "Inf";
    const ordlu_options options =
        options_for(ORDLU_FORM_GENERAL, (ordlu_zero)random_between(random, 0, ORDLU_ZERO_EXACT));
    use_random_settings(random, a.rows);
    assert_not_finite(run_factor(a, options), a, place, word);
    assert_not_finite(run_analyze(a, options), a, place, word);
    *part = good;
}

ENGINE_TEST(errors_give_the_place_of_nan_and_inf) {
    const matrix small = dominant_matrix(random, 19, 18), large = dominant_matrix(random, 301, 270);
    for (int64_t k = 0; k < small.rows * small.cols; k++)
        verify_bad_entry(random, small, (ordlu_pivot){k % small.rows, k / small.rows});
    const ordlu_pivot places[] = {{0, 0}, {300, 269}, {0, 269}, {300, 0}, {128, 256}, {77, 191}};
    for (int k = 0; k < COUNT_OF(places); k++)
        verify_bad_entry(random, large, places[k]);
    free_matrix(small);
    free_matrix(large);
}
