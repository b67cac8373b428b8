/* What goes wrong on one process is the same error on all. */
#include <stdio.h>
#include <string.h>

#include "spread.h"

enum { ORDER = 12, BLOCK = 2 };

static const placing PLACING = {.block = BLOCK, .after = {4, 4}};
static const ordlu_options DEFAULTS = ORDLU_OPTIONS_INIT;

static bool is_last(const test_grid *g) {
    return g->rank == g->size - 1;
}

static void assert_shared_cause(const test_grid *g, const char *words) {
    char message[200] = "";
    (void)snprintf(message, sizeof message, "%s", ordlu_last_error()->message);
    assert_non_null(strstr(message, words));
    assert_same_everywhere(g, message, sizeof message);
}

static void assert_untouched(const spread *s, matrix a) {
    const matrix now = collect(s);
    assert_true(same_bits(now, a));
    free_matrix(now);
}

static int getrf_info(spread s) {
    int info = 0;
    PARALLEL(getrf_)(&s.m, &s.n, s.local.data, &s.ia, &s.ja, s.desc, s.ipiv, &info);
    return info;
}

static outcome factor_outcome(spread s, ordlu_options options) {
    outcome result = {0};
    result.status =
        PARALLEL(factor)(s.m, s.n, s.local.data, s.ia, s.ja, s.desc, &options, &result.factors);
    return result;
}

ENGINE_TEST(a_bad_number_on_one_process_is_refused_by_all) {
    const matrix a = dominant_matrix(random, ORDER, ORDER);
    spread bad;
    const struct {
        int *number, value, info;
        const char *words;
    } faults[] = {{&bad.m, -1, -1, "m is -1"},
                  {&bad.n, 17, -2, "n is 17"},
                  {&bad.ia, 0, -4, "ia is 0"},
                  {&bad.ia, 2, -4, "multiple of the block size"},
                  {&bad.ja, 17, -5, "ja is 17"},
                  {&bad.desc[DESC_TYPE], 501, -601, "DTYPE_"},
                  {&bad.desc[DESC_ROWS], 0, -603, "(M_)"},
                  {&bad.desc[DESC_ROW_BLOCK], 0, -605, "MB_"},
                  {&bad.desc[DESC_COLUMN_BLOCK], 3, -606, "NB_"},
                  {&bad.desc[DESC_ROW_SOURCE], -1, -607, "RSRC_"},
                  {&bad.desc[DESC_COLUMN_SOURCE], 3, -608, "CSRC_"},
                  {&bad.desc[DESC_STRIDE], 3, -609, "LLD_"},
                  {&bad.m, ORDER - 1, -1, "differs"},
                  {&bad.ja, 1 + BLOCK, -5, "differs"},
                  {&bad.desc[DESC_COLS], ORDER, -604, "differs"}};
    FOR_EACH_GRID(g) {
        const spread good = spread_matrix(g, a, PLACING);
        for (int k = 0; k < COUNT_OF(faults); k++) {
            if (g->size == 1 && strcmp(faults[k].words, "differs") == 0)
                continue;
            bad = good;
            if (is_last(g))
                *faults[k].number = faults[k].value;
            if (k % 3 == round % 3)
                assert_error(factor_outcome(bad, DEFAULTS), ORDLU_ERROR_ARGUMENT);
            else
                assert_int_equal(getrf_info(bad), faults[k].info);
            assert_shared_cause(g, faults[k].words);
        }
        assert_untouched(&good, a);
        free_spread(good);
    }
    free_matrix(a);
}

ENGINE_TEST(bad_pointers_options_and_contexts_are_refused) {
    const matrix a = dominant_matrix(random, ORDER, ORDER);
    FOR_EACH_GRID(g) {
        const spread good = spread_matrix(g, a, PLACING);
        spread bad = good;
        bad.ipiv = is_last(g) ? NULL : good.ipiv;
        assert_int_equal(getrf_info(bad), -7);
        bad.local.data = is_last(g) ? NULL : good.local.data;
        assert_int_equal(getrf_info(bad), -3);
        assert_shared_cause(g, "a is NULL");
        bad.desc[DESC_CONTEXT] = -1;
        assert_int_equal(getrf_info(bad), -602);
        int info = 0;
        PARALLEL(getrf_)(&bad.m, &bad.n, NULL, &bad.ia, &bad.ja, NULL, NULL, &info);
        assert_int_equal(info, -6);

        ordlu_factors *factors = NULL;
        assert_int_equal(PARALLEL(factor)(ORDER, ORDER, good.local.data, 1, 1, good.desc, NULL,
                                          is_last(g) ? NULL : &factors),
                         ORDLU_ERROR_ARGUMENT);
        assert_shared_cause(g, "result is NULL");
        ordlu_options options =
            options_for(ORDLU_FORM_GENERAL, is_last(g) ? ORDLU_ZERO_EXACT : ORDLU_ZERO_AUTO);
        assert_error(factor_outcome(good, options), ORDLU_ERROR_ARGUMENT);
        assert_shared_cause(g, "ORDLU_ZERO_EXACT");
        const ordlu_form form = is_last(g) ? (ordlu_form)5 : ORDLU_FORM_GENERAL;
        assert_error(factor_outcome(good, options_for(form, ORDLU_ZERO_AUTO)),
                     ORDLU_ERROR_ARGUMENT);
        assert_shared_cause(g, "options.form is 5");
        assert_error(factor_outcome(good, options_for(ORDLU_FORM_PIVOTED, ORDLU_ZERO_AUTO)),
                     ORDLU_ERROR_ARGUMENT);
        assert_shared_cause(g, "ORDLU_FORM_PIVOTED");
        assert_error(factor_outcome(good, options_for(ORDLU_FORM_TWO_SIDED, ORDLU_ZERO_AUTO)),
                     ORDLU_ERROR_ARGUMENT);
        assert_shared_cause(g, "ORDLU_FORM_TWO_SIDED");
        if (g->size > 1) {
            options.zero = ORDLU_ZERO_THRESHOLD;
            options.threshold = is_last(g) ? 1e-3 : 1e-4;
            assert_error(factor_outcome(good, options), ORDLU_ERROR_ARGUMENT);
            assert_shared_cause(g, "options.threshold differs");
        }
        assert_untouched(&good, a);
        free_spread(good);
    }
    free_matrix(a);
}

ENGINE_TEST(the_first_entry_that_is_not_finite_is_named_to_all) {
    const matrix a = dominant_matrix(random, ORDER, ORDER);
    *at(a, 7, 3) = make_scalar(IS_COMPLEX ? 1 : NAN, NAN);
    *at(a, 8, 3) = *at(a, 0, 4) = INFINITY;
    FOR_EACH_GRID(g) {
        const spread s = spread_matrix(g, a, random_placing(random, g, 3));
        assert_error(factor_outcome(s, DEFAULTS), ORDLU_ERROR_NOT_FINITE);
        assert_int_equal(ordlu_last_error()->row, 7);
        assert_int_equal(ordlu_last_error()->column, 3);
        assert_int_equal(getrf_info(s), -3);
        assert_shared_cause(g, "NaN in row 8, column 4");
        assert_untouched(&s, a);
        free_spread(s);
    }
    free_matrix(a);
}

ENGINE_TEST(each_failed_allocation_on_one_process_is_an_error_on_all) {
    const matrix a = dominant_matrix(random, ORDER, ORDER);
    FOR_EACH_GRID(g) {
        const spread s = spread_matrix(g, a, PLACING), counted = spread_matrix(g, a, PLACING);
        watch_allocations(FAIL_NO_ALLOCATION);
        assert_int_equal(getrf_info(counted), 0);
        const int64_t calls = seen_allocations().calls;
        assert_true(calls > 0);
        for (int64_t call = 0; call < calls; call++) {
            watch_allocations(is_last(g) ? call : FAIL_NO_ALLOCATION);
            assert_error(factor_outcome(s, DEFAULTS), ORDLU_ERROR_MEMORY);
            assert_int_equal(seen_allocations().held_bytes, 0);
            watch_allocations(g->rank == 0 ? call : FAIL_NO_ALLOCATION);
            assert_int_equal(getrf_info(s), ORDLU_INFO_MEMORY);
            assert_int_equal(seen_allocations().held_bytes, 0);
        }
        assert_untouched(&s, a);
        free_spread(s);
        free_spread(counted);
    }
    free_matrix(a);
}

static void assert_spoiled(const test_grid *g, matrix a, ordlu_options options, ordlu_status status,
                           const char *words) {
    spread s = spread_matrix(g, a, PLACING);
    const outcome result = run_parallel_factor(&s, options);
    assert_error(result, status);
    assert_shared_cause(g, words);
    assert_true(all_nan(result.packed));
    free_outcome(result);
    free_spread(s);
}

ENGINE_TEST(overflow_on_one_process_is_an_error_on_all) {
    const real large = REAL_MAX / 4 * 3;
    const matrix a = identity_times(ORDER, ORDER, large);
    *at(a, 7, 1) = *at(a, 1, 10) = large;
    *at(a, 7, 10) = -large;
    FOR_EACH_GRID(g) {
        assert_spoiled(g, a, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_STRICT),
                       ORDLU_ERROR_OVERFLOW, "row 8, column 8");
    }
    free_matrix(a);
}

/* Only the multiplier that clears column 2 from the last slot's row is out of range. */
ENGINE_TEST(overflow_where_pivots_cross_is_an_error_on_all) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, 3, 3, 0);
    *at(a, 0, 2) = 1024 * REAL_MIN;
    *at(a, 1, 1) = 1;
    *at(a, 1, 2) = REAL_MAX / 1024;
    FOR_EACH_GRID(g) {
        assert_spoiled(g, a, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_STRICT),
                       ORDLU_ERROR_OVERFLOW, "cross");
    }
    free_matrix(a);
}

static int cancel_from(double fraction, void *limit) {
    return fraction >= *(const double *)limit;
}

ENGINE_TEST(one_process_cancels_for_all) {
    const matrix a = dominant_matrix(random, ORDER, ORDER);
    FOR_EACH_GRID(g) {
        for (int halves = 0; halves <= 2; halves++) {
            ordlu_options options = DEFAULTS;
            options.progress = is_last(g) ? cancel_from : NULL;
            options.progress_data = &(double){halves / 2.0};
            assert_spoiled(g, a, options, ORDLU_ERROR_CANCELLED, "cancelled");
        }
    }
    free_matrix(a);
}
