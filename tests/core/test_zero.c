/* What the strict, threshold and automatic tests count as zero. */
#include "verify.h"

static int64_t rank_under(matrix a, ordlu_options options) {
    const outcome result = run_factor(a, options);
    const int64_t rank = ordlu_rank(result.factors);
    assert_true(result.status >= 0);
    free_outcome(result);
    return rank;
}

static void verify_strict(const problem *p) {
    verify_factor(p, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_STRICT));
    verify_getrfnp(p);
}

/* For each of these, x * (1 / x) is not 1 in single or in double precision. Scaling the columns
 * by them leaves L as it was, so true division stays exact. */
ENGINE_TEST(strict_cancels_small_integer_factors_exactly) {
    const real scales[] = {41, 47, 49, 55, 98, 103, 107};
    for (int64_t n = 2; n <= 100; n += 1 + n / 6) {
        const pivot_pattern pattern = n % 2 ? PIVOTS_UPPER : PIVOTS_LEADING;
        const matrix a =
            random_planted_matrix(random, n, n, n - 1 - n / 8, pattern, ENTRIES_INTEGER);
        for (int64_t j = 0; j < n; j++) {
            const real scale = scales[random_between(random, 0, COUNT_OF(scales) - 1)];
            for (int64_t i = 0; i < n; i++)
                *at(a, i, j) *= scale;
        }
        const problem p = exact_problem(a);
        assert_true(p.exact);
        FOR_EACH_PATH(1 + n / 3, 7, 8) {
            verify_strict(&p);
        }
        free_problem(p);
    }
}

/* A copy of the first row has the multiplier 1, whatever the order of the later sums. */
ENGINE_TEST(strict_cancels_copies_of_the_first_row) {
    for (int64_t n = 2; n <= 80; n += 1 + n / 4) {
        const matrix a = dominant_matrix(random, n, n);
        TYPED(copy)(row_range(a, 0, 1), row_range(a, n - 1, n));
        const problem p = exact_problem(a);
        assert_int_equal(p.rank, n - 1);
        FOR_EACH_PATH(1 + n / 3, 7, 8) {
            verify_strict(&p);
        }
        free_problem(p);
    }
}

ENGINE_TEST(strict_cancels_copies_of_any_row_in_small_matrices) {
    for (int64_t n = 2; n <= 32; n++) {
        const matrix a = dominant_matrix(random, n, n);
        const int64_t original = random_between(random, 0, n - 2);
        TYPED(copy)(row_range(a, original, original + 1), row_range(a, n - 1, n));
        const problem p = exact_problem(a);
        FOR_EACH_PATH(0) {
            verify_getrfnp(&p);
        }
        free_problem(p);
    }
}

ENGINE_TEST(strict_keeps_the_noise_that_auto_drops) {
    const matrix a = random_planted_matrix(random, 40, 40, 20, PIVOTS_LEADING, ENTRIES_ROUNDED);
    assert_int_equal(rank_under(a, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO)), 20);
    const outcome result = run_factor(a, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_STRICT));
    assert_true(ordlu_rank(result.factors) > 30);
    assert_false(ordlu_certain(result.factors));
    free_outcome(result);
    free_matrix(a);
}

/* The complex entry is 3 + 4i, so that only its modulus gives the right answers. */
ENGINE_TEST(threshold_drops_magnitudes_up_to_and_including_it) {
    const double thresholds[] = {0, 4.999, 5, 6, 99.9, 100, 1e300};
    const int64_t n = 19, ranks[] = {n, n, n - 1, n - 1, n - 1, 0, 0};
    for (int64_t k = 0; k < n; k += 3) {
        const matrix a = identity_times(n, n, 100);
        *at(a, k, k) = make_scalar(IS_COMPLEX ? 3 : -5, 4);
        FOR_EACH_PATH(4, 4, 4) {
            for (int t = 0; t < COUNT_OF(thresholds); t++) {
                ordlu_options options = options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_THRESHOLD);
                options.threshold = thresholds[t];
                assert_int_equal(rank_under(a, options), ranks[t]);
            }
        }
        free_matrix(a);
    }
}

ENGINE_TEST(threshold_decides_existence) {
    const matrix a = matrix_of(2, 2, (const double[]){1e-10, 1, 1, 1});
    const ordlu_zero tests[] = {ORDLU_ZERO_THRESHOLD, ORDLU_ZERO_STRICT};
    for (int k = 0; k < 2; k++) {
        const outcome result = run_factor(a, options_for(ORDLU_FORM_GENERAL, tests[k]));
        assert_int_equal(result.status, k == 0 ? ORDLU_NO_LU : ORDLU_OK);
        free_outcome(result);
    }
    free_matrix(a);
}

ENGINE_TEST(auto_ignores_the_scales_of_rows_and_columns) {
    const int spread = IS_DOUBLE ? 20 : 8;
    for (int64_t n = 10; n <= 130; n += 15) {
        const problem p = random_problem(random, n, n, n / 2, PIVOTS_RISING, ENTRIES_ROUNDED);
        scale_lines_at_random(random, p.a, spread);
        use_random_settings(random, n);
        verify_factor(&p, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO));
        free_problem(p);
    }
}

/* The Hilbert matrix decays without a gap: it has an LU, but no numerical rank. */
ENGINE_TEST(auto_is_uncertain_without_a_gap) {
    for (int64_t n = 20; n <= 100; n += 40) {
        const matrix a = new_matrix(ORDLU_COL_MAJOR, n, n, 0);
        for (int64_t j = 0; j < n; j++)
            for (int64_t i = 0; i < n; i++)
                *at(a, i, j) = 1 / (real)(i + j + 1);
        FOR_EACH_PATH(16, 24, 32) {
            const outcome result = run_factor(a, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO));
            const problem as_reported = {.a = a,
                                         .rank = ordlu_rank(result.factors),
                                         .pivots = (ordlu_pivot *)ordlu_pivots(result.factors)};
            assert_int_equal(result.status, ORDLU_OK);
            assert_false(ordlu_certain(result.factors));
            verify_product(&as_reported, ORDLU_FORM_GENERAL, result.packed);
            free_outcome(result);
        }
        free_matrix(a);
    }
}

/* Each ring is a component of the graph, and its last vertex is the dependent one. */
ENGINE_TEST(auto_finds_the_components_of_a_laplacian) {
    const int64_t n = 150, rings = 3;
    problem p = random_problem(random, n, n, n - rings, PIVOTS_LEADING, ENTRIES_ROUNDED);
    TYPED(fill)(p.a, 0);
    for (int64_t i = 0; i < n; i++) {
        const int64_t j = (i + rings) % n;
        const real weight = (real)(1.5 + random_uniform(random));
        *at(p.a, i, j) = *at(p.a, j, i) = -weight;
        *at(p.a, i, i) += weight;
        *at(p.a, j, j) += weight;
    }
    FOR_EACH_PATH(16, 40, 32) {
        assert_true(verify_factor(&p, options_for(ORDLU_FORM_UNIT_LOWER, ORDLU_ZERO_AUTO)));
    }
    free_problem(p);
}

static outcome under_tolerance(matrix a, ordlu_form form, double tolerance) {
    ordlu_options options = options_for(form, ORDLU_ZERO_RELATIVE);
    options.threshold = tolerance;
    return run_factor(a, options);
}

/* The second column misses a multiple of the first by 1/128 of its largest entry. */
ENGINE_TEST(relative_goes_by_the_units_of_each_column) {
    const matrix a = matrix_of(3, 3, (const double[]){2, 1024, 0, 1, 520, 0, 1, 512, 0x1p-20});
    FOR_EACH_PATH(1, 1, 1) {
        for (int k = 0; k < 4; k++) {
            const bool drops = k < 2;
            const outcome result = under_tolerance(
                a, k % 2 ? ORDLU_FORM_PIVOTED : ORDLU_FORM_GENERAL, drops ? 1.0 / 128 : 1.0 / 129);
            assert_int_equal(ordlu_rank(result.factors), drops ? 2 : 3);
            assert_true(ordlu_dropped(result.factors) == (drops ? 1.0 / 128 : 0));
            assert_true(ordlu_certain(result.factors));
            free_outcome(result);
        }
    }
    free_matrix(a);
}

/* Every fifth variable nearly repeats the one before, in other units. A Gram matrix that was not
 * summed symmetrically differs from its transpose by rounding. */
ENGINE_TEST(relative_drops_whole_rows_and_columns_of_a_gram_matrix) {
    for (int64_t n = 5; n <= 185; n += 30) {
        const matrix x = random_matrix(random, 4 * n, n),
                     adjoint = new_matrix(ORDLU_COL_MAJOR, n, 4 * n, 0);
        for (int64_t j = 0; j < n; j++)
            for (int64_t i = 0; i < x.rows; i++) {
                if (j % 5 == 2)
                    *at(x, i, j) = 1000 * (*at(x, i, j - 1) + *at(x, i, j) / 200);
                *at(adjoint, j, i) = conjugate(*at(x, i, j));
            }
        const matrix a = product(adjoint, x);
        for (int nudged = 0; nudged < 2; nudged++) {
            *at(a, n - 1, 0) *= 1 + (real)nudged * 4 * UNIT_ROUNDOFF;
            use_random_settings(random, n);
            const outcome result = under_tolerance(a, ORDLU_FORM_UNIT_LOWER, 1e-3);
            assert_int_equal(result.status, ORDLU_OK);
            assert_int_equal(ordlu_rank(result.factors), n - n / 5);
            for (int64_t t = 0; t < n - n / 5; t++) {
                const ordlu_pivot pivot = ordlu_pivots(result.factors)[t];
                assert_true(pivot.row == pivot.column && pivot.row % 5 != 2);
            }
            assert_true(ordlu_certain(result.factors));
            free_outcome(result);
        }
        free_matrix(x);
        free_matrix(adjoint);
        free_matrix(a);
    }
}

/* All three have full rank, and pivots on the diagonal. */
ENGINE_TEST(auto_is_not_certain_of_zeros_after_growth) {
    const double cases[][16] = {{1e-9, -2, 0, 1, 3, 0, 2, -2, -3, 1, -2, -2, 2, -3, 0, 1},
                                {1e-6, -1, -2, 0, 2, 0, -1, 1, -2, 1, 3, 2, 1, 1, 3, -1},
                                {1e-4, -1, -2, 0, 2, 0, -1, 1, -2, 1, 3, 2, 1, 1, 3, -1}};
    for (int k = 0; k < COUNT_OF(cases); k++) {
        const matrix a = matrix_of(4, 4, cases[k]);
        FOR_EACH_PATH(2, 2, 2) {
            const outcome result = run_factor(a, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO));
            assert_true(!ordlu_certain(result.factors) ||
                        (result.status == ORDLU_OK && ordlu_rank(result.factors) == 4));
            free_outcome(result);
        }
        free_matrix(a);
    }
}

/* The middle row repeats the first but for its last entry, and waits for the last column. */
ENGINE_TEST(auto_gives_a_deferred_row_the_noise_of_its_own_step) {
    for (int64_t n = 20; n <= (IS_DOUBLE ? 200 : 20); n += 45) {
        const matrix a = IS_DOUBLE ? random_matrix(random, n, n) : dominant_matrix(random, n, n);
        TYPED(copy)(row_range(a, 0, 1), row_range(a, 3, 4));
        *at(a, 3, n - 1) += IS_DOUBLE ? (real)1e-9 : 1;
        if (!IS_DOUBLE)
            for (int64_t i = 4; i < n; i++)
                *at(a, i, i - 1) = 100;
        FOR_EACH_PATH(16, 24, 32) {
            const outcome result = run_factor(a, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO));
            assert_int_equal(ordlu_rank(result.factors), n);
            assert_int_equal(ordlu_pivots(result.factors)[4].column, n - 1);
            assert_true(ordlu_certain(result.factors) || !IS_DOUBLE);
            free_outcome(result);
        }
        free_matrix(a);
    }
}
