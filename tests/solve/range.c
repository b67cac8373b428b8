/* Entries at either end of the scalar type's range. */
#include "fixture.h"
#include "support/planted.h"

#define LARGE ((real)(IS_DOUBLE ? 1e300 : 1e33))

static void check_scaled_system(real a_scale, real x_scale, ordlu_transpose op) {
    generator random = {14};
    const matrix a = random_planted_matrix(&random, 30, 30, 20, PIVOTS_LEADING, ENTRIES_ROUNDED);
    scale_matrix(a, a_scale);
    const factored f = factor_plainly(a, ORDLU_ZERO_AUTO);
    assert_int_equal(ordlu_rank(f.factors), 20);
    const matrix expected = random_matrix(&random, 30, 2);
    scale_matrix(row_range(expected, 0, 20), x_scale);
    TYPED(fill)(row_range(expected, 20, 30), 0);
    const matrix b = image(f.a, op, expected), op_a = oriented(f.a, op);
    for (int spoiled = 0; spoiled <= 1; spoiled++) {
        matrix x;
        double error = NAN;
        assert_int_equal(solve(f, op, b, &x), spoiled ? ORDLU_INCONSISTENT : ORDLU_OK);
        assert_int_equal(refine(f, op, b, x, &error), spoiled ? ORDLU_INACCURATE : ORDLU_OK);
        assert_at_most(relative_distance(x, expected), 20 * UNIT_ROUNDOFF);
        assert_near(error, backward_error_of(op_a, x, b), 4 * UNIT_ROUNDOFF);
        *at(b, 25, 1) += a_scale * x_scale / 50;
        free_matrix(x);
    }
    assert_at_most(residual_against(f, f.a), 20 * UNIT_ROUNDOFF);
    scale_matrix(f.a, 4);
    assert_near(residual_against(f, f.a), 0.75, 20 * UNIT_ROUNDOFF);
    free_matrix(op_a);
    free_matrix(b);
    free_matrix(expected);
    free_factored(f);
}

TEST(huge_and_tiny_systems) {
    const real scales[][2] = {{LARGE, 1},     {1 / LARGE, 1},     {1, LARGE},
                              {1, 1 / LARGE}, {LARGE, 1 / LARGE}, {1 / LARGE, LARGE}};
    for (int k = 0; k < COUNT_OF(scales); k++)
        for (ordlu_transpose op = 0; op <= ORDLU_TRANSPOSE; op++)
            check_scaled_system(scales[k][0], scales[k][1], op);
}

static void check_exact_solution(const double *a, const double *values) {
    const factored f = factor_plainly(matrix_of(2, 2, a), ORDLU_ZERO_STRICT);
    const matrix expected = matrix_of(2, 2, values);
    for (ordlu_transpose op = 0; op <= ORDLU_TRANSPOSE; op++) {
        const matrix b = image(f.a, op, expected);
        matrix x;
        assert_int_equal(solve(f, op, b, &x), ORDLU_OK);
        assert_true(same_values(x, expected));
        assert_int_equal(refine(f, op, b, x, NULL), ORDLU_OK);
        assert_true(same_values(x, expected));
        free_matrix(x);
        free_matrix(b);
    }
    assert_true(residual_against(f, f.a) == 0);
    free_matrix(expected);
    free_factored(f);
}

TEST(pivots_whose_reciprocals_overflow) {
    const double tiny = REAL_MIN / 1024;
    check_exact_solution((double[]){2 * tiny, tiny, 4 * tiny, 6 * tiny}, (double[]){3, 1, -1, 2});
}

TEST(row_sums_that_overflow) {
    const double huge = 2 / (double)REAL_MIN;
    check_exact_solution((double[]){huge, huge, huge, 0}, (double[]){1, -1, -1, 1});
}

TEST(results_that_overflow_are_errors) {
    const factored f =
        factor_plainly(matrix_of(1, 2, (double[]){0.25, REAL_MAX / 2}), ORDLU_ZERO_STRICT);
    const matrix b = matrix_of(1, 1, (double[]){REAL_MAX}), basis = new_output(f, 2, 1);
    matrix x;
    assert_int_equal(solve(f, ORDLU_NO_TRANSPOSE, b, &x), ORDLU_ERROR_OVERFLOW);
    assert_true(all_nan(x));
    TYPED(fill)(x, 4);
    assert_int_equal(refine(f, ORDLU_NO_TRANSPOSE, b, x, NULL), ORDLU_ERROR_OVERFLOW);
    assert_true(all_finite(x));
    assert_int_equal(TYPED(null_space)(f.factors, f.lu.data, f.lu.stride, ORDLU_NO_TRANSPOSE,
                                       basis.data, basis.stride),
                     ORDLU_ERROR_OVERFLOW);
    assert_true(all_nan(basis));
    free_matrix(x);
    free_matrix(b);
    free_matrix(basis);
    free_factored(f);
}

TEST(a_solution_that_underflows_is_inaccurate) {
    const factored f = factor_plainly(matrix_of(1, 1, (double[]){LARGE}), ORDLU_ZERO_STRICT);
    const matrix b = matrix_of(1, 1, (double[]){1 / LARGE});
    matrix x;
    double error = NAN;
    assert_int_equal(solve(f, ORDLU_NO_TRANSPOSE, b, &x), ORDLU_OK);
    assert_int_equal(refine(f, ORDLU_NO_TRANSPOSE, b, x, &error), ORDLU_INACCURATE);
    assert_true(error == 1);
    free_matrix(x);
    free_matrix(b);
    free_factored(f);
}

int run_range_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(huge_and_tiny_systems),
        cmocka_unit_test(pivots_whose_reciprocals_overflow),
        cmocka_unit_test(row_sums_that_overflow),
        cmocka_unit_test(results_that_overflow_are_errors),
        cmocka_unit_test(a_solution_that_underflows_is_inaccurate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
