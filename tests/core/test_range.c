/* The ends of the floating-point range. */
#include "verify.h"

enum {
    HIGHEST = (IS_DOUBLE ? DBL_MAX_EXP : FLT_MAX_EXP) - 1,
    LOWEST_NORMAL = (IS_DOUBLE ? DBL_MIN_EXP : FLT_MIN_EXP) - 1
};

static void scale_problem(const problem *p, int exponent) {
    scale_matrix(p->a, exponent);
    scale_matrix(p->u, exponent);
}

static void verify_on_each_path(const problem *p) {
    FOR_EACH_PATH(6, 9, 12) {
        verify_factor(p, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO));
        verify_factor(p, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_STRICT));
        verify_getrfnp(p);
    }
    verify_factor(p, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_EXACT));
}

ENGINE_TEST(range_whole_matrix_scaled) {
    const int exponents[] = {HIGHEST - 10, HIGHEST / 2 + 5, -HIGHEST / 2 - 5, LOWEST_NORMAL + 4,
                             LOWEST_NORMAL - 10};
    for (int e = 0; e < COUNT_OF(exponents); e++)
        for (int64_t n = 9; n <= 45; n += 18) {
            const problem p =
                random_problem(random, n, n, n == 27 ? n : n - 4,
                               n == 27 ? PIVOTS_LEADING : PIVOTS_UPPER, ENTRIES_INTEGER);
            scale_problem(&p, exponents[e]);
            verify_on_each_path(&p);
            free_problem(p);
        }
}

/* The squares of these entries, and of their noise, are out of range. */
ENGINE_TEST(range_auto_sees_through_noise_at_any_scale) {
    const int exponents[] = {HIGHEST - 10, HIGHEST / 2 + 5, -HIGHEST / 2 - 5, LOWEST_NORMAL + 30};
    for (int e = 0; e < COUNT_OF(exponents); e++) {
        const problem p = random_problem(random, 50, 44, 30, PIVOTS_CROSSING, ENTRIES_ROUNDED);
        scale_problem(&p, exponents[e]);
        FOR_EACH_PATH(8, 16, 16) {
            assert_true(verify_factor(&p, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO)));
        }
        free_problem(p);
    }
}

/* The reciprocal of the pivot overflows, or underflows; the multipliers do neither. */
ENGINE_TEST(range_one_subnormal_or_huge_pivot) {
    const real pivots[] = {REAL_MIN / 1024 * 3, REAL_MIN * 2 * UNIT_ROUNDOFF, REAL_MAX};
    const int64_t n = 35;
    for (int v = 0; v < COUNT_OF(pivots); v++)
        for (int64_t k = 0; k < n; k += 1 + k / 3) {
            const matrix a = identity_times(n, n, 1);
            for (int64_t i = k; i < n; i++)
                *at(a, i, k) = make_scalar(pivots[v], pivots[v]) * (real)(1 - (i - k) % 3);
            const problem p = exact_problem(a);
            assert_true(p.exact);
            verify_on_each_path(&p);
            free_problem(p);
        }
}

static void assert_overflow(matrix a, ordlu_zero zero) {
    const outcome result = run_factor(a, options_for(ORDLU_FORM_GENERAL, zero));
    assert_error(result, ORDLU_ERROR_OVERFLOW);
    assert_true(all_nan(result.packed));
    free_outcome(result);
}

static const int64_t shapes[][2] = {{2, 2}, {13, 13}, {40, 23}, {23, 40}, {140, 140}};

/* Step k subtracts one large number from another of the opposite sign, at one place only. */
ENGINE_TEST(range_overflow_in_an_update_is_an_error) {
    const real large = REAL_MAX / 4 * 3;
    for (int trial = 0; trial < 30 * COUNT_OF(shapes); trial++) {
        const int64_t m = shapes[trial / 30][0], n = shapes[trial / 30][1];
        const int64_t k = random_between(random, 0, min64(m, n) - 2);
        const int64_t i = trial % 2 ? m - 1 : random_between(random, k + 1, m - 1);
        const int64_t j = trial % 3 ? random_between(random, k + 1, n - 1) : n - 1;
        if (trial % 30 >= 10 && m > 100)
            break;
        const matrix a = identity_times(m, n, large);
        *at(a, i, k) = *at(a, k, j) = large;
        *at(a, i, j) = -large;
        use_random_settings(random, max64(m, n));
        FOR_EACH_ZERO_TEST(zero) {
            assert_overflow(a, zero);
        }
        free_matrix(a);
    }
}

ENGINE_TEST(range_overflow_in_a_multiplier_is_an_error) {
    for (int trial = 0; trial < 10 * COUNT_OF(shapes); trial++) {
        const int64_t m = shapes[trial / 10][0], n = shapes[trial / 10][1],
                      last = min64(m - 2, n - 1);
        const int64_t k = trial % 2 ? last : random_between(random, 0, last);
        const matrix a = identity_times(m, n, 1);
        *at(a, k, k) = 16 * REAL_MIN;
        *at(a, random_between(random, k + 1, m - 1), k) = 4096;
        use_random_settings(random, max64(m, n));
        assert_overflow(a, ORDLU_ZERO_STRICT);
        assert_overflow(a, ORDLU_ZERO_EXACT);
        free_matrix(a);
    }
}

/* The elimination has nothing to subtract. Only the step that clears the crossing divides. */
ENGINE_TEST(range_overflow_in_a_crossing_is_an_error) {
    const matrix a = matrix_of(3, 3, (const double[]){0, 0, 16 * REAL_MIN, 0, 1, 4096, 0, 0, 0});
    FOR_EACH_PATH(1, 1, 1) {
        assert_overflow(a, ORDLU_ZERO_STRICT);
    }
    free_matrix(a);
}

/* Large enough for the library to scale it up first. */
ENGINE_TEST(range_large_and_tiny_keeps_its_factors) {
    const problem p = random_problem(random, 140, 140, 120, PIVOTS_UPPER, ENTRIES_INTEGER);
    scale_problem(&p, LOWEST_NORMAL + 4);
    verify_on_each_path(&p);
    free_problem(p);
}

ENGINE_TEST(range_large_keeps_a_subnormal_pivot_and_the_callers_underflow) {
    const int64_t n = 140;
    for (int subnormal_pivot = 0; subnormal_pivot < 2; subnormal_pivot++) {
        const matrix a = dominant_matrix(random, n, n);
        for (int64_t k = 0; k < n; k++)
            *at(a, n - 1, k) = *at(a, k, n - 1) = 0;
        *at(a, n - 2, 0) = REAL_MIN; /* looks like decay */
        const scalar last = *at(a, n - 1, n - 1) = subnormal_pivot ? REAL_MIN / 4 : 1;
        assert_int_equal(getrfnp(a), 0);
        assert_true(*at(a, n - 1, n - 1) == last);
        volatile real smallest = REAL_MIN;
        smallest = smallest / 2;
        assert_true(smallest * 2 == REAL_MIN);
        free_matrix(a);
    }
}

/* The multiplier is subnormal, but its product with the huge entry cancels the second pivot. */
ENGINE_TEST(range_large_keeps_a_subnormal_multiplier_that_matters) {
    const matrix a = identity_times(140, 140, 1);
    *at(a, 0, 0) = 1024;
    *at(a, 1, 0) = REAL_MATH(ldexp)(1, LOWEST_NORMAL + 6);
    *at(a, 0, 1) = REAL_MATH(ldexp)(1, -LOWEST_NORMAL - 16);
    *at(a, 1, 1) = REAL_MATH(ldexp)(1, -20);
    assert_int_equal(getrfnp(a), 2);
    free_matrix(a);
}
