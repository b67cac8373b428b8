/* Growth, ordlu_?analyze, and queries on bad input. The other queries are part of every verdict. */
#include <stdio.h>

#include "verify.h"

static double growth_of(outcome result) {
    const double growth = ordlu_growth(result.factors);
    free_outcome(result);
    return growth;
}

static double largest_part(matrix a) {
    double largest = 0;
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = 0; i < a.rows; i++)
            largest = fmax(largest, fmax(fabs((double)real_part(*at(a, i, j))),
                                         fabs((double)imaginary_part(*at(a, i, j)))));
    return largest;
}

/* Without crossings, the terms that elimination subtracts are the canonical ones. The complex
 * entries are real or imaginary, so that the largest part of a product is the product of two. */
ENGINE_TEST(growth_is_the_largest_term_over_the_largest_entry) {
    for (int64_t n = 2; n <= 90; n += 1 + n / 8) {
        const int64_t m = random_between(random, 2, 2 * n), most = min64(m, n);
        const matrix a = random_planted_matrix(random, m, n, n % 2 ? most : most / 2, PIVOTS_RISING,
                                               ENTRIES_INTEGER);
        scale_lines_at_random(random, a, 3);
        const problem p = exact_problem(a);
        double largest_term = 0;
        for (int64_t t = 0; t < p.rank; t++)
            largest_term = fmax(largest_term, largest_part(column_range(p.l, t, t + 1)) *
                                                  largest_part(row_range(p.u, t, t + 1)));
        const double expected = largest_term / largest_part(a);
        FOR_EACH_ZERO_TEST(zero) {
            use_random_settings(random, max64(m, n));
            assert_near(growth_of(run_factor(a, options_for(ORDLU_FORM_GENERAL, zero))), expected,
                        4 * UNIT_ROUNDOFF * expected);
        }
        free_problem(p);
    }
}

/* Each step doubles the last column. */
ENGINE_TEST(growth_of_wilkinsons_matrix) {
    const int64_t n = 21;
    const matrix a = identity_times(n, n, 1);
    for (int64_t i = 0; i < n; i++) {
        TYPED(fill)(block(a, i, 0, 1, i), -1);
        *at(a, i, n - 1) = 1;
    }
    FOR_EACH_PATH(4, 6, 8) {
        const ordlu_options options = options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_STRICT);
        assert_near(growth_of(run_factor(a, options)), 0x1p20, 0);
        assert_near(growth_of(run_analyze(a, options)), 0x1p20, 0);
    }
    free_matrix(a);
}

ENGINE_TEST(growth_without_elimination) {
    const matrix zero = new_matrix(ORDLU_COL_MAJOR, 5, 4, 0), one = identity_times(5, 4, 1);
    FOR_EACH_ZERO_TEST(test) {
        assert_near(growth_of(run_factor(zero, options_for(ORDLU_FORM_GENERAL, test))), 0, 0);
    }
    assert_true(
        isnan(growth_of(run_analyze(one, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_EXACT)))));
    free_matrix(zero);
    free_matrix(one);
}

ENGINE_TEST(analyze_gives_the_verdict_and_leaves_the_matrix) {
    for (int64_t n = 1; n <= 70; n++) {
        const int64_t m = random_between(random, 1, 70);
        const problem p = random_problem(random, m, n, random_between(random, 0, min64(m, n)),
                                         (pivot_pattern)(n % PIVOT_PATTERN_COUNT), ENTRIES_INTEGER);
        FOR_EACH_ZERO_TEST(zero) {
            use_random_settings(random, max64(m, n));
            assert_true(verify_analyze(&p, options_for((ordlu_form)(n % 3), zero)));
        }
        free_problem(p);
    }
}

ENGINE_TEST(null_options_mean_general_and_auto) {
    const problem p = random_problem(random, 20, 20, 12, PIVOTS_CROSSING, ENTRIES_ROUNDED);
    outcome result = {.packed = laid_out(p.a)};
    result.status = TYPED(factor)(ORDLU_COL_MAJOR, 20, 20, result.packed.data, result.packed.stride,
                                  NULL, &result.factors);
    verify_verdict(&p, ORDLU_FORM_GENERAL, result);
    verify_packed(&p, ORDLU_FORM_GENERAL, result.packed);
    free_outcome(result);
    free_problem(p);
}

ENGINE_TEST(queries_take_null_and_unknown_forms) {
    assert_int_equal(ordlu_rank(NULL), -1);
    assert_int_equal(ordlu_slots(NULL), -1);
    assert_false(ordlu_exists(NULL, ORDLU_FORM_GENERAL));
    assert_false(ordlu_certain(NULL));
    assert_null(ordlu_find_witness(NULL, ORDLU_FORM_GENERAL));
    assert_null(ordlu_pivots(NULL));
    assert_null(ordlu_independent_rows(NULL));
    assert_null(ordlu_independent_columns(NULL));
    assert_true(isnan(ordlu_growth(NULL)));
    ordlu_free(NULL);

    const matrix a = identity_times(2, 2, 1);
    const outcome result = run_factor(a, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO));
    for (int form = -1; form <= 5; form += 6) {
        assert_false(ordlu_exists(result.factors, (ordlu_form)form));
        assert_null(ordlu_find_witness(result.factors, (ordlu_form)form));
    }
    free_outcome(result);
    free_matrix(a);
}

ENGINE_TEST(version_matches_the_header) {
    char expected[40];
    (void)snprintf(expected, sizeof expected, "%d.%d.%d", ORDLU_VERSION_MAJOR, ORDLU_VERSION_MINOR,
                   ORDLU_VERSION_PATCH);
    assert_string_equal(ordlu_version(), expected);
}
