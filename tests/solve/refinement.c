#include "fixture.h"

/* Frees `b`. Whatever the verdict, the reported error must be true. */
static ordlu_status solve_and_refine(factored f, matrix b, double *error) {
    matrix x;
    assert_int_equal(solve(f, ORDLU_NO_TRANSPOSE, b, &x), ORDLU_OK);
    double reported = NAN;
    const ordlu_status status = refine(f, ORDLU_NO_TRANSPOSE, b, x, &reported);
    assert_true(status == ORDLU_OK || status == ORDLU_INACCURATE);
    *error = backward_error_of(f.a, x, b);
    assert_near(reported, *error, 4 * UNIT_ROUNDOFF + *error / 1000);
    free_matrix(x);
    free_matrix(b);
    free_factored(f);
    return status;
}

TEST(gaussian_systems_come_within_ten_times_of_gesv) {
    const int64_t n = SCALAR_LETTER == 'd' ? 2000 : 200;
    generator random = {9};
    const matrix a = gaussian_matrix(&random, n, n), b = gaussian_matrix(&random, n, 1);
    const double pivoted = pivoted_backward_error(a, b);
    double error = NAN;
    assert_int_equal(solve_and_refine(factor_plainly(a, ORDLU_ZERO_STRICT), b, &error), ORDLU_OK);
    assert_at_most(error, 10 * pivoted);
}

TEST(a_tiny_pivot_is_repaired) {
    const factored f =
        factor_plainly(matrix_of(2, 2, (double[]){1e-20, 1, 1, 1}), ORDLU_ZERO_STRICT);
    const matrix b = matrix_of(2, 1, (double[]){1, 2}), ones = matrix_of(2, 1, (double[]){1, 1});
    matrix x;
    assert_int_equal(solve(f, ORDLU_NO_TRANSPOSE, b, &x), ORDLU_OK);
    assert_true(relative_distance(x, ones) > 0.5);
    assert_int_equal(refine(f, ORDLU_NO_TRANSPOSE, b, x, NULL), ORDLU_OK);
    assert_at_most(relative_distance(x, ones), 4 * UNIT_ROUNDOFF);
    free_matrix(b);
    free_matrix(ones);
    free_matrix(x);
    free_factored(f);
}

TEST(wilkinsons_matrix_converges_or_says_so) {
    generator random = {10};
    for (int64_t n = 10; n <= (IS_DOUBLE ? 200 : 100); n += 5) {
        const factored f = factor_plainly(wilkinson(n), ORDLU_ZERO_STRICT);
        double error = NAN;
        const ordlu_status status = solve_and_refine(f, random_matrix(&random, n, 3), &error);
        if (status == ORDLU_OK)
            assert_at_most(error, 4 * sqrt((double)n + 1) * UNIT_ROUNDOFF);
        if (n <= 20)
            assert_int_equal(status, ORDLU_OK);
        if (n == (IS_DOUBLE ? 200 : 100))
            assert_int_equal(status, ORDLU_INACCURATE);
    }
}

/* The first unknown is 1e20, which makes any residual of the others small in norm. */
TEST(a_huge_unknown_does_not_excuse_the_others) {
    const int64_t n = IS_DOUBLE ? 200 : 100;
    generator random = {11};
    const matrix a = wilkinson(n);
    TYPED(fill)(row_range(a, 0, 1), 0);
    TYPED(fill)(column_range(a, 0, 1), 0);
    *at(a, 0, 0) = (real)1e-20;
    double error = NAN;
    assert_int_equal(solve_and_refine(factor_plainly(a, ORDLU_ZERO_STRICT),
                                      random_matrix(&random, n, 1), &error),
                     ORDLU_INACCURATE);
}

/* Under the strict test noise becomes a pivot, and x about 1 / roundoff. */
TEST(a_singular_matrix_taken_for_regular_is_never_accurate) {
    generator random = {12};
    int taken_for_regular = 0;
    for (int trial = 0; trial < 200; trial++) {
        const int64_t n = random_between(&random, 3, 20);
        const matrix a = dominant_matrix(&random, n, n), b = random_matrix(&random, n, 1);
        for (int64_t j = 0; j < n; j++)
            *at(a, n - 1, j) = *at(a, 0, j) / 3 + *at(a, 1, j) / 7;
        *at(b, n - 1, 0) = 2;
        const factored f = factor_plainly(a, ORDLU_ZERO_STRICT);
        matrix x;
        taken_for_regular += solve(f, ORDLU_NO_TRANSPOSE, b, &x) == ORDLU_OK;
        assert_int_equal(refine(f, ORDLU_NO_TRANSPOSE, b, x, NULL), ORDLU_INACCURATE);
        free_matrix(x);
        free_matrix(b);
        free_factored(f);
    }
    assert_true(taken_for_regular > 100);
}

TEST(a_recurrence_that_grows_is_accurate) {
    const int64_t n = 100;
    const matrix a = new_matrix(ORDLU_COL_MAJOR, n, n, 0), b = new_matrix(ORDLU_COL_MAJOR, n, 1, 0);
    for (int64_t k = 0; k < n; k++) {
        *at(a, k, k) = *at(b, k, 0) = 1;
        if (k > 0)
            *at(a, k - 1, k) = -2;
    }
    double error = NAN;
    assert_int_equal(solve_and_refine(factor_plainly(a, ORDLU_ZERO_STRICT), b, &error), ORDLU_OK);
    assert_at_most(error, 4 * UNIT_ROUNDOFF);
}

/* Most equations then have only noise for terms. */
TEST(sparse_solutions_of_sparse_systems_are_accurate) {
    const int64_t n = 80;
    generator random = {13};
    for (int trial = 0; trial < 20; trial++) {
        const matrix a = new_matrix(ORDLU_COL_MAJOR, n, n, 0),
                     x = clone_matrix(a, ORDLU_COL_MAJOR, 0);
        for (int64_t k = 0; k < n; k++) {
            for (int entry = 0; entry < 3; entry++)
                *at(a, k, random_between(&random, 0, n - 1)) = random_scalar(&random);
            *at(a, k, k) = 2;
            *at(x, k, k) = random_scalar(&random);
        }
        const matrix b = product(a, column_range(x, 0, 4));
        double error = NAN;
        assert_int_equal(solve_and_refine(factor_plainly(a, ORDLU_ZERO_STRICT), b, &error),
                         ORDLU_OK);
        assert_at_most(error, 4 * UNIT_ROUNDOFF);
        free_matrix(x);
    }
}

/* Factors of A / 4 make each step triple the error. */
TEST(divergence_returns_the_best_iterate) {
    const factored f = factor_plainly(matrix_of(1, 1, (double[]){1}), ORDLU_ZERO_STRICT);
    const matrix b = matrix_of(1, 1, (double[]){4}), x = matrix_of(1, 1, (double[]){1.5});
    *f.a.data = 4;
    double error = NAN;
    assert_int_equal(refine(f, ORDLU_NO_TRANSPOSE, b, x, &error), ORDLU_INACCURATE);
    assert_true(*x.data == 1.5);
    assert_near(error, 0.2, UNIT_ROUNDOFF);
    free_matrix(b);
    free_matrix(x);
    free_factored(f);
}

int run_refinement_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gaussian_systems_come_within_ten_times_of_gesv),
        cmocka_unit_test(a_tiny_pivot_is_repaired),
        cmocka_unit_test(wilkinsons_matrix_converges_or_says_so),
        cmocka_unit_test(a_huge_unknown_does_not_excuse_the_others),
        cmocka_unit_test(a_singular_matrix_taken_for_regular_is_never_accurate),
        cmocka_unit_test(a_recurrence_that_grows_is_accurate),
        cmocka_unit_test(sparse_solutions_of_sparse_systems_are_accurate),
        cmocka_unit_test(divergence_returns_the_best_iterate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
