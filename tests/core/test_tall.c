/* Matrices with many rows and few columns, which mostly need only their top square tested. */
#include "verify.h"

ENGINE_TEST(tall_matrices_have_the_planted_pivots) {
    for (int trial = 0; trial < 24; trial++) {
        const int64_t m = random_between(random, 1024, trial % 4 ? 1500 : 9000),
                      n = trial < 2 ? 1 + 47 * trial : random_between(random, 2, 20);
        const problem p = random_problem(random, m, n, trial % 3 == 2 ? n - 1 : n, PIVOTS_LEADING,
                                         ENTRIES_ROUNDED);
        use_random_settings(random, 200);
        use_blocking((block_sizes){0});
        FOR_EACH_FORM(form) {
            assert_true(verify_factor(&p, options_for(form, ORDLU_ZERO_AUTO)));
        }
        assert_true(verify_analyze(&p, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO)));
        free_problem(p);
    }
}

/* The top is [1 0; 0 d], and one row far down is [0 x]. */
static outcome factor_with_far_row(real d, real x) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, 70000, 2, 0);
    *at(a, 0, 0) = 1;
    *at(a, 1, 1) = d;
    *at(a, 69990, 1) = x;
    const outcome result = run_factor(a, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO));
    free_matrix(a);
    return result;
}

ENGINE_TEST(tall_rows_far_down_count_for_growth_overflow_and_nan) {
    FOR_EACH_PATH(2, 9000, 2) {
        outcome result = factor_with_far_row(0.5F, 8);
        assert_near(real_part(*at(result.packed, 69990, 1)), 16, 0);
        assert_near(ordlu_growth(result.factors), 1, 0);
        free_outcome(result);
        result = factor_with_far_row(0.5F, REAL_MAX);
        assert_error(result, ORDLU_ERROR_OVERFLOW);
        assert_true(all_nan(result.packed));
        free_outcome(result);
        result = factor_with_far_row(0.5F, NAN);
        assert_error(result, ORDLU_ERROR_NOT_FINITE);
        assert_int_equal(ordlu_last_error()->row, 69990);
        assert_near(real_part(*at(result.packed, 1, 1)), 0.5, 0);
        free_outcome(result);
    }
}
