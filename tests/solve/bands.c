/* Solutions, refinement and null spaces in band storage. */
#include "../band/fixture.h"
#include "fixture.h"

static outcome linsolve_band(stored_band a, matrix b, const ordlu_options *options) {
    const int layout = layout_of(a.array);
    const band_shape s = a.shape;
    const matrix given = clone_matrix(b, layout, 1);
    outcome out = {.report = ORDLU_SOLVE_REPORT_INIT, .x = new_matrix(layout, s.n, b.cols, 0)};
    out.status = TYPED(linsolve_band)(layout, s.m, s.n, s.kl, s.ku, b.cols, a.array.data,
                                      a.array.stride, given.data, given.stride, out.x.data,
                                      out.x.stride, options, &out.report);
    free_matrix(given);
    return out;
}

static void check_calls(generator *random, matrix dense_a, stored_band a, factored f,
                        ordlu_transpose op) {
    const matrix op_a = oriented(dense_a, op);
    const matrix b = image_of_random(random, op_a, random_between(random, 1, 10));
    const int64_t rank = ordlu_rank(f.factors);
    const matrix given = clone_matrix(b, layout_of(f.lu), 1), x = new_output(f, op_a.cols, b.cols);
    assert_int_equal(TYPED(solve)(f.factors, f.lu.data, f.lu.stride, op, b.cols, given.data,
                                  given.stride, x.data, x.stride),
                     ORDLU_OK);
    assert_at_most(backward_error_of(op_a, x, b), 300 * UNIT_ROUNDOFF);
    assert_int_equal(TYPED(refine)(f.factors, f.lu.data, f.lu.stride, a.array.data, a.array.stride,
                                   op, b.cols, given.data, given.stride, x.data, x.stride, NULL),
                     ORDLU_OK);
    assert_at_most(backward_error_of(op_a, x, b), (rank == b.rows ? 2 : 100) * UNIT_ROUNDOFF);

    const matrix basis = new_output(f, op_a.cols, op_a.cols - rank);
    assert_int_equal(
        TYPED(null_space)(f.factors, f.lu.data, f.lu.stride, op, basis.data, basis.stride), 0);
    const matrix zero = product(op_a, basis);
    assert_at_most(frobenius_norm(zero), 300 * UNIT_ROUNDOFF * frobenius_norm(basis));
    assert_at_most(sqrt((double)basis.cols), frobenius_norm(basis) + 1e-6);

    if (rank < b.rows) {
        const matrix outside = random_matrix(random, b.rows, b.cols);
        TYPED(copy)(outside, given);
        assert_int_equal(TYPED(solve)(f.factors, f.lu.data, f.lu.stride, op, b.cols, given.data,
                                      given.stride, x.data, x.stride),
                         ORDLU_INCONSISTENT);
        free_matrix(outside);
    }
    const matrix all[] = {op_a, b, given, x, basis, zero};
    for (int k = 0; k < COUNT_OF(all); k++)
        free_matrix(all[k]);
}

TEST(small_bands_with_pivots_anywhere) {
    generator random = {60};
    int without_lu = 0;
    for (int trial = 0; trial < 600; trial++) {
        const band_shape shape = {random_between(&random, 1, 7), random_between(&random, 1, 7),
                                  random_between(&random, 0, 3), random_between(&random, 0, 3)};
        const int layout = ORDLU_ROW_MAJOR + trial % 2;
        const matrix dense_a = integer_band(&random, shape, 0.3);
        turn_phases(dense_a);
        const stored_band a = band_of(dense_a, shape, layout, 1),
                          lu = band_of(dense_a, shape, layout, 2);
        factored f = {a.array, lu.array, NULL};
        without_lu += factor_stored(lu, NULL, &f.factors) == ORDLU_NO_LU;
        check_calls(&random, dense_a, a, f, trial % 3);

        const matrix b = image_of_random(&random, dense_a, trial % 11);
        const outcome out = linsolve_band(a, b, NULL);
        assert_int_equal(out.status, ORDLU_OK);
        assert_int_equal(out.report.rank, ordlu_rank(f.factors));
        assert_at_most(backward_error_of(dense_a, out.x, b), 100 * UNIT_ROUNDOFF);
        free_matrix(out.x);
        free_matrix(b);
        ordlu_free(f.factors);
        free_band(a);
        free_band(lu);
        free_matrix(dense_a);
    }
    assert_true(without_lu > 20);
}

static stored_band second_differences(int64_t n, int layout) {
    const stored_band a = new_band((band_shape){n, n, 1, 1}, layout, 0);
    for (int64_t k = 0; k < n; k++) {
        *entry_of(a, k, k) = 2;
        if (k > 0)
            *entry_of(a, k, k - 1) = *entry_of(a, k - 1, k) = -1;
    }
    return a;
}

TEST(a_loaded_string_is_a_parabola_to_the_last_digit) {
    const int64_t n = SCALAR_LETTER == 'd' ? 1000000 : IS_DOUBLE ? 10000 : 500;
    const stored_band a = second_differences(n, IS_COMPLEX ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR);
    const matrix b = new_matrix(ORDLU_COL_MAJOR, n, 1, 0);
    TYPED(fill)(b, 1);
    const outcome out = linsolve_band(a, b, NULL);
    assert_int_equal(out.status, ORDLU_OK);
    assert_at_most(out.report.forward_error, 8 * UNIT_ROUNDOFF);
    for (int64_t k = 0; k < n; k++)
        assert_true(*at(out.x, k, 0) == (real)((k + 1) * (n - k)) / 2);
    free_matrix(out.x);
    free_matrix(b);
    free_band(a);
}

TEST(a_free_bar_takes_only_balanced_loads) {
    const int64_t n = IS_DOUBLE ? 5000 : 50;
    const stored_band a = second_differences(n, ORDLU_COL_MAJOR);
    *entry_of(a, 0, 0) = *entry_of(a, n - 1, n - 1) = 1;
    const matrix b = new_matrix(ORDLU_COL_MAJOR, n, 1, 0);
    b.data[0] = 1;
    for (int balanced = 0; balanced < 2; balanced++) {
        b.data[n - 1] = balanced ? -1 : (real)-0.99;
        const outcome out = linsolve_band(a, b, NULL);
        assert_int_equal(out.status, balanced ? ORDLU_OK : ORDLU_INCONSISTENT);
        assert_true(out.report.rank == n - 1 && out.report.certain && *out.x.data == (real)(n - 1));
        free_matrix(out.x);
    }
    free_matrix(b);
    free_band(a);
}

/* Its last two equations collect the rounding of all the others, with long levers. */
TEST(a_free_beam_takes_the_loads_of_any_shape) {
    const int64_t n = IS_DOUBLE ? 1000 : 12;
    generator random = {62};
    for (int trial = 0; trial < 10; trial++) {
        const stored_band a = new_band((band_shape){n, n, 2, 2}, ORDLU_COL_MAJOR, 0);
        const matrix x = random_matrix(&random, n, 1), b = new_matrix(ORDLU_COL_MAJOR, n, 1, 0);
        for (int64_t k = 0; k + 2 < n; k++) {
            const real bending[] = {1, -2, 1},
                       stiffness = (real)(1.25 + 0.75 * random_uniform(&random));
            for (int t = 0; t < 9; t++) {
                const real entry = stiffness * bending[t / 3] * bending[t % 3];
                *entry_of(a, k + t / 3, k + t % 3) += entry;
                b.data[k + t / 3] += entry * x.data[k + t % 3];
            }
        }
        const outcome out = linsolve_band(a, b, NULL);
        assert_int_equal(out.status, ORDLU_OK);
        assert_true(out.report.rank == n - 2 || !out.report.certain);
        free_matrix(out.x);
        free_matrix(x);
        free_matrix(b);
        free_band(a);
    }
}

TEST(growth_in_a_band_is_inaccurate) {
    const int64_t n = IS_DOUBLE ? 200 : 100;
    generator random = {61};
    const matrix dense_a = wilkinson(n), b = random_matrix(&random, n, 1);
    const stored_band a = band_of(dense_a, (band_shape){n, n, n - 1, n - 1}, ORDLU_ROW_MAJOR, 0);
    const outcome out = linsolve_band(a, b, NULL);
    assert_int_equal(out.status, ORDLU_INACCURATE);
    free_matrix(out.x);
    free_band(a);
    free_matrix(dense_a);
    free_matrix(b);
}

TEST(what_a_band_cannot_do_is_named) {
    const stored_band a = second_differences(5, ORDLU_ROW_MAJOR);
    const matrix b = new_matrix(ORDLU_COL_MAJOR, 5, 1, 0);
    ordlu_options options = ORDLU_OPTIONS_INIT;
    options.form = ORDLU_FORM_TWO_SIDED;
    outcome out = linsolve_band(a, b, &options);
    assert_int_equal(out.status, ORDLU_ERROR_ARGUMENT);
    free_matrix(out.x);
    *entry_of(a, 3, 2) = INFINITY;
    out = linsolve_band(a, b, NULL);
    assert_int_equal(out.status, ORDLU_ERROR_NOT_FINITE);
    assert_true(ordlu_last_error()->row == 3 && ordlu_last_error()->column == 2);
    free_matrix(out.x);
    free_matrix(b);
    free_band(a);
}

int run_band_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_bands_with_pivots_anywhere),
        cmocka_unit_test(a_loaded_string_is_a_parabola_to_the_last_digit),
        cmocka_unit_test(a_free_bar_takes_only_balanced_loads),
        cmocka_unit_test(a_free_beam_takes_the_loads_of_any_shape),
        cmocka_unit_test(growth_in_a_band_is_inaccurate),
        cmocka_unit_test(what_a_band_cannot_do_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
