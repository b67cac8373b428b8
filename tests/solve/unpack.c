/* ordlu_?unpack and ordlu_?residual. */
#include "fixture.h"
#include "support/planted.h"

static ordlu_status unpack(factored f, matrix *l, matrix *u) {
    *l = new_output(f, f.a.rows, ordlu_slots(f.factors));
    *u = new_output(f, ordlu_slots(f.factors), f.a.cols);
    const ordlu_status status =
        TYPED(unpack)(f.factors, f.lu.data, f.lu.stride, l->data, l->stride, NULL, 0);
    return status ? status
                  : TYPED(unpack)(f.factors, f.lu.data, f.lu.stride, NULL, 0, u->data, u->stride);
}

static void check_values(matrix actual, const double *values) {
    const matrix expected = matrix_of(actual.rows, actual.cols, values);
    assert_true(same_values(actual, expected));
    free_matrix(expected);
    free_matrix(actual);
}

TEST(each_form_of_a_singular_matrix) {
    const double a[] = {2, 4, 6, 4, 8, 12, 6, 12, 22};
    const double lower[][9] = {
        {1, 0, 2, 0, 3, 1}, {1, 0, 0, 2, 1, 0, 3, 0, 1}, {2, 0, 0, 4, 0, 0, 6, 0, 4}};
    const double upper[][9] = {
        {2, 4, 6, 0, 0, 4}, {2, 4, 6, 0, 0, 0, 0, 0, 4}, {1, 2, 3, 0, 1, 0, 0, 0, 1}};
    for (int layout = ORDLU_ROW_MAJOR; layout <= ORDLU_COL_MAJOR; layout++)
        for (ordlu_form form = 0; form <= ORDLU_FORM_UNIT_UPPER; form++) {
            const factored f = factor_as(matrix_of(3, 3, a), layout, form, ORDLU_ZERO_STRICT);
            matrix l, u;
            assert_int_equal(unpack(f, &l, &u), ORDLU_OK);
            check_values(l, lower[form]);
            check_values(u, upper[form]);
            free_factored(f);
        }
}

TEST(the_pivoted_form_keeps_the_rows_of_l_in_place) {
    const double a[] = {1, 2, 3, 2, 4, 3, 4, 8, 4};
    for (int layout = ORDLU_ROW_MAJOR; layout <= ORDLU_COL_MAJOR; layout++) {
        const factored f =
            factor_as(matrix_of(3, 3, a), layout, ORDLU_FORM_PIVOTED, ORDLU_ZERO_STRICT);
        matrix l, u;
        assert_int_equal(unpack(f, &l, &u), ORDLU_OK);
        check_values(l, (double[]){0.25, 1, 0.5, 0.5, 1, 0});
        check_values(u, (double[]){4, 8, 4, 0, 0, 2});
        free_factored(f);
    }
}

static void check_product_and_residual(generator *random, factored f) {
    matrix l, u;
    assert_int_equal(unpack(f, &l, &u), ORDLU_OK);
    const matrix lu = product(l, u);
    assert_at_most(relative_distance(lu, f.a), 100 * UNIT_ROUNDOFF);
    assert_at_most(residual_against(f, f.a), 100 * UNIT_ROUNDOFF);

    /* Against another matrix the residual is far above rounding, so its digits can be checked. */
    for (int64_t j = 0; j < f.a.cols; j++)
        for (int64_t i = 0; i < f.a.rows; i++)
            *at(f.a, i, j) += random_scalar(random) / 16;
    assert_near(residual_against(f, f.a), relative_distance(lu, f.a), 1000 * UNIT_ROUNDOFF);
    free_matrix(lu);
    free_matrix(l);
    free_matrix(u);
    free_factored(f);
}

TEST(factors_multiply_back_and_the_residual_agrees) {
    const int64_t shapes[][3] = {{0, 0, 0}, {0, 4, 0},    {4, 0, 0},       {5, 3, 0},
                                 {1, 1, 1}, {40, 23, 17}, {270, 300, 260}, {530, 257, 30}};
    const pivot_pattern patterns[] = {PIVOTS_CROSSING, PIVOTS_UPPER, PIVOTS_LOWER, PIVOTS_CROSSING};
    generator random = {1};
    for (int k = 0; k < COUNT_OF(shapes); k++)
        for (ordlu_form form = 0; form <= ORDLU_FORM_PIVOTED; form++) {
            const matrix a = random_planted_matrix(&random, shapes[k][0], shapes[k][1],
                                                   shapes[k][2], patterns[form], ENTRIES_ROUNDED);
            const int layout = ORDLU_ROW_MAJOR + (k + (int)form) % 2;
            check_product_and_residual(&random, factor_as(a, layout, form, ORDLU_ZERO_AUTO));
        }
}

TEST(the_residual_shows_an_entry_that_growth_erased) {
    const factored f =
        factor_plainly(matrix_of(2, 2, (double[]){0x1p-70, 1, 1, 1}), ORDLU_ZERO_STRICT);
    assert_near(residual_against(f, f.a), 1 / sqrt(3), 4 * UNIT_ROUNDOFF);
    free_factored(f);
}

TEST(the_residual_against_zero_is_the_norm_of_the_product) {
    const factored f = factor_plainly(matrix_of(2, 2, (double[]){1, 2, 2, 4}), ORDLU_ZERO_STRICT);
    TYPED(fill)(f.a, 0);
    assert_near(residual_against(f, f.a), 5, 20 * UNIT_ROUNDOFF);
    free_factored(f);
}

TEST(a_unit_upper_factor_that_overflows_is_an_error) {
    const factored f = factor_as(matrix_of(1, 2, (double[]){0.25, REAL_MAX / 2}), ORDLU_COL_MAJOR,
                                 ORDLU_FORM_UNIT_UPPER, ORDLU_ZERO_STRICT);
    matrix l, u;
    assert_int_equal(unpack(f, &l, &u), ORDLU_ERROR_OVERFLOW);
    assert_true(all_nan(u));
    free_matrix(l);
    free_matrix(u);
    free_factored(f);
}

int run_unpack_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_form_of_a_singular_matrix),
        cmocka_unit_test(the_pivoted_form_keeps_the_rows_of_l_in_place),
        cmocka_unit_test(factors_multiply_back_and_the_residual_agrees),
        cmocka_unit_test(the_residual_shows_an_entry_that_growth_erased),
        cmocka_unit_test(the_residual_against_zero_is_the_norm_of_the_product),
        cmocka_unit_test(a_unit_upper_factor_that_overflows_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
