/* Singular systems on which rounding noise could pass for a violation, or hide one. */
#include "fixture.h"
#include "support/planted.h"

/* Refinement must give the same verdict as the solve. */
static void check_verdict(factored f, ordlu_transpose op, matrix b, bool consistent) {
    matrix x;
    assert_int_equal(solve(f, op, b, &x), consistent ? ORDLU_OK : ORDLU_INCONSISTENT);
    assert_int_equal(refine(f, op, b, x, NULL), consistent ? ORDLU_OK : ORDLU_INACCURATE);
    free_matrix(x);
}

static void check_literal(int64_t rows, int64_t cols, const double *a, const double *b,
                          bool consistent) {
    const factored f = factor_plainly(matrix_of(rows, cols, a), ORDLU_ZERO_AUTO);
    const matrix right_side = matrix_of(rows, 1, b);
    check_verdict(f, ORDLU_NO_TRANSPOSE, right_side, consistent);
    free_matrix(right_side);
    free_factored(f);
}

TEST(gaussian_matrices_of_low_rank) {
    generator random = {5};
    for (int trial = 0; trial < 12; trial++) {
        const int64_t rank = IS_DOUBLE ? 60 : 12;
        const matrix left = gaussian_matrix(&random, 150, rank);
        const matrix right = gaussian_matrix(&random, rank, 150);
        const factored f = factor_plainly(product(left, right), ORDLU_ZERO_AUTO);
        assert_int_equal(ordlu_rank(f.factors), rank);
        const ordlu_transpose op = trial % 3;
        const matrix x = gaussian_matrix(&random, 150, 2), b = image(f.a, op, x);
        check_verdict(f, op, b, true);
        for (int64_t i = 0; i < b.rows; i++)
            *at(b, i, 1) *= (real)(1 + (IS_DOUBLE ? 1e-6 : 0.2) * random_normal(&random));
        check_verdict(f, op, b, false);
        free_matrix(left);
        free_matrix(right);
        free_matrix(x);
        free_matrix(b);
        free_factored(f);
    }
}

TEST(currents_into_a_graph_must_sum_to_zero) {
    const double densities[] = {0, 0.02, 1};
    const int64_t n = IS_DOUBLE ? 300 : 100;
    generator random = {6};
    for (int k = 0; k < COUNT_OF(densities); k++) {
        const factored f = factor_plainly(laplacian(&random, n, densities[k]), ORDLU_ZERO_AUTO);
        assert_int_equal(ordlu_rank(f.factors), n - 1);
        const matrix b = new_matrix(ORDLU_COL_MAJOR, n, 1, 0);
        *at(b, 3, 0) = 1;
        *at(b, n / 2, 0) = -1;
        check_verdict(f, ORDLU_NO_TRANSPOSE, b, true);
        *at(b, 7, 0) = (real)(IS_DOUBLE ? 1e-7 : 0.25);
        check_verdict(f, ORDLU_NO_TRANSPOSE, b, false);
        free_matrix(b);
        free_factored(f);
    }
}

/* b is then far smaller than the terms that made it, and carries their rounding errors. */
TEST(a_right_side_made_from_a_large_null_component_is_consistent) {
    generator random = {15};
    const factored f = factor_plainly(laplacian(&random, 60, 1), ORDLU_ZERO_AUTO);
    const matrix x = random_matrix(&random, 60, 4);
    for (int64_t k = 0; k < x.rows * x.cols; k++)
        x.data[k] += 200;
    const matrix b = product(f.a, x);
    check_verdict(f, ORDLU_NO_TRANSPOSE, b, true);
    free_matrix(x);
    free_matrix(b);
    free_factored(f);
}

/* Pressures near one atmosphere, which differ by a millionth of it. */
TEST(a_right_side_made_from_pressures_is_consistent) {
    const double a[] = {.1, -.1, 0, -.1, .3, -.2, 0, -.2, .2};
    const factored f = factor_plainly(matrix_of(3, 3, a), ORDLU_ZERO_AUTO);
    for (int k = 0; k < 50; k++) {
        const double base = (IS_DOUBLE ? 101325 : 10) + 0.37 * k;
        const matrix x = matrix_of(3, 1, (double[]){base + .1, base + .2, base + .4});
        const matrix b = product(f.a, x);
        check_verdict(f, ORDLU_NO_TRANSPOSE, b, true);
        *at(b, 1, 0) += (real)(IS_DOUBLE ? 1e-9 : 1e-4);
        check_verdict(f, ORDLU_NO_TRANSPOSE, b, false);
        free_matrix(x);
        free_matrix(b);
    }
    free_factored(f);
}

/* The first four rows are nearly dependent, and their rounding errors alone could move the last
 * equations by several percent. Chosen rows leave no doubt. */
TEST(sorted_rows_never_hide_a_violation) {
    const int64_t m = IS_DOUBLE ? 10000 : 40;
    for (int trial = 0; trial < 4; trial++) {
        const bool pivots = trial % 2;
        const matrix a = sorted_powers(m, 4), ones = matrix_of(4, 1, (double[]){1, 1, 1, 1});
        const matrix b = product(a, ones);
        scale_matrix(column_range(a, 3, 4), trial < 2 ? 1 : 0x1p30);
        const factored f =
            factor_as(a, ORDLU_COL_MAJOR, pivots ? ORDLU_FORM_PIVOTED : ORDLU_FORM_GENERAL,
                      ORDLU_ZERO_STRICT);
        if (pivots)
            check_verdict(f, ORDLU_NO_TRANSPOSE, b, true);
        for (int64_t i = m / 2; i < m; i++)
            *at(b, i, 0) *= (real)(1 + 0.03 * pow(2.0 * (double)i / (double)m - 1, 4));
        matrix x;
        const ordlu_status status = solve(f, ORDLU_NO_TRANSPOSE, b, &x);
        assert_int_equal(status, pivots ? ORDLU_INCONSISTENT : ORDLU_INACCURATE);
        assert_int_equal(refine(f, ORDLU_NO_TRANSPOSE, b, x, NULL), ORDLU_INACCURATE);
        free_matrix(x);
        free_matrix(ones);
        free_matrix(b);
        free_factored(f);
    }
}

static real random_scale(generator *random) {
    return (real)pow(10, (IS_DOUBLE ? 12 : 4) * random_uniform(random));
}

TEST(each_equation_is_judged_at_its_own_scale) {
    generator random = {7};
    for (int trial = 0; trial < 20; trial++) {
        const int64_t n = 40, rank = 25;
        const matrix a =
            random_planted_matrix(&random, n, n, rank, PIVOTS_LEADING, ENTRIES_ROUNDED);
        const matrix x = random_matrix(&random, n, 1), good = product(a, x), bad = product(a, x);
        *at(bad, random_between(&random, rank, n - 1), 0) += (real)(IS_DOUBLE ? 1e-8 : 1e-2);
        for (int64_t k = 0; k < n; k++) {
            const real scale = random_scale(&random);
            scale_matrix(row_range(a, k, k + 1), scale);
            *at(good, k, 0) *= scale;
            *at(bad, k, 0) *= scale;
            scale_matrix(column_range(a, k, k + 1), trial % 2 ? random_scale(&random) : 1);
        }
        const factored f = factor_plainly(a, ORDLU_ZERO_AUTO);
        assert_int_equal(ordlu_rank(f.factors), rank);
        check_verdict(f, ORDLU_NO_TRANSPOSE, good, true);
        check_verdict(f, ORDLU_NO_TRANSPOSE, bad, false);
        free_matrix(x);
        free_matrix(good);
        free_matrix(bad);
        free_factored(f);
    }
}

/* The miss of the last equation is pure noise, and no entry of b gives it a scale. */
TEST(a_repeated_homogeneous_equation_is_consistent) {
    generator random = {8};
    for (int trial = 0; trial < 50; trial++) {
        double a[12];
        for (int k = 0; k < 12; k++)
            a[k] = k < 9 ? random_uniform(&random) + 4 * (k % 4 == 0) : 0.7 * a[k - 9];
        check_literal(4, 3, a, (double[]){0, 1, -2, 0}, true);
    }
}

TEST(a_zero_row_needs_a_zero_in_b) {
    check_literal(2, 2, (double[]){1, 2, 0, 0}, (double[]){3, 0}, true);
    check_literal(2, 2, (double[]){1, 2, 0, 0}, (double[]){3, 1e-30}, false);
    check_literal(2, 2, (double[]){1, 2, 2, 4}, (double[]){0, 0}, true);
}

TEST(a_huge_unknown_elsewhere_hides_no_violation) {
    const double a[] = {1, 0, 0, 1e-20, 1, 0};
    check_literal(3, 2, a, (double[]){1, 1, 1}, true);
    check_literal(3, 2, a, (double[]){1, 1, 1.001}, false);
    check_literal(3, 2, a, (double[]){1, 1, 0}, false);
}

/* The last row repeats the first, with another b, and x is about 1 / roundoff. */
TEST(huge_terms_that_cancel_hide_no_violation) {
    const double a[] = {1, 1, 1, 1 + 8 * UNIT_ROUNDOFF, 1, 1};
    const factored f = factor_plainly(matrix_of(3, 2, a), ORDLU_ZERO_STRICT);
    const matrix b = matrix_of(3, 1, (double[]){1, 2, 1.25});
    check_verdict(f, ORDLU_NO_TRANSPOSE, b, false);
    free_matrix(b);
    free_factored(f);
}

int run_consistency_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gaussian_matrices_of_low_rank),
        cmocka_unit_test(currents_into_a_graph_must_sum_to_zero),
        cmocka_unit_test(a_right_side_made_from_a_large_null_component_is_consistent),
        cmocka_unit_test(a_right_side_made_from_pressures_is_consistent),
        cmocka_unit_test(sorted_rows_never_hide_a_violation),
        cmocka_unit_test(each_equation_is_judged_at_its_own_scale),
        cmocka_unit_test(a_repeated_homogeneous_equation_is_consistent),
        cmocka_unit_test(a_zero_row_needs_a_zero_in_b),
        cmocka_unit_test(a_huge_unknown_elsewhere_hides_no_violation),
        cmocka_unit_test(huge_terms_that_cancel_hide_no_violation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
