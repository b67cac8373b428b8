/* Solutions that are known exactly, against the last digit and the report's own estimate. */
#include <stdlib.h>

#include "fixture.h"
#include "platform/tuning.h"
#include "support/allocations.h"

/* Of the worst column, in the infinity norm; or of the worst unknown by itself. */
static double error_of(matrix x, matrix exact, bool each_unknown) {
    assert_true(all_finite(x));
    double worst = 0;
    for (int64_t j = 0; j < x.cols; j++) {
        double error = 0, norm = 0;
        for (int64_t i = 0; i < x.rows; i++) {
            const double miss = magnitude(*at(x, i, j) - *at(exact, i, j));
            error =
                fmax(error, each_unknown && miss > 0 ? miss / magnitude(*at(exact, i, j)) : miss);
            norm = fmax(norm, magnitude(*at(exact, i, j)));
        }
        worst = fmax(worst, each_unknown ? error : error / norm);
    }
    return worst;
}

static scalar small_integer(generator *random, int64_t most) {
    return make_scalar((real)random_between(random, -most, most),
                       (real)random_between(random, -most, most));
}

/* With M of integers, 3 M x = M p holds exactly for x = p / 3, which no type can hold. Rows and
 * columns then get units that are powers of two, up to 2^spread. Frees `m`. */
static ordlu_solve_report check_thirds(generator *random, matrix m, int64_t nrhs, int spread,
                                       int layout) {
    const matrix exact = new_matrix(ORDLU_COL_MAJOR, m.cols, nrhs, 0);
    for (int64_t k = 0; k < m.cols * nrhs; k++)
        exact.data[k] = small_integer(random, 9);
    const matrix b = product(m, exact);
    for (int64_t k = 0; k < m.cols * nrhs; k++)
        exact.data[k] /= (real)3;
    for (int64_t k = 0; k < m.rows; k++) {
        const real row = (real)ldexp(1, (int)random_between(random, -spread, spread));
        const real column = (real)ldexp(1, (int)random_between(random, -spread, spread));
        scale_matrix(row_range(m, k, k + 1), 3 * row);
        scale_matrix(row_range(b, k, k + 1), row);
        scale_matrix(column_range(m, k, k + 1), column);
        scale_matrix(row_range(exact, k, k + 1), 1 / column);
    }
    const outcome out = linsolve(layout, m, b, NULL);
    assert_int_equal(out.status, ORDLU_OK);
    assert_int_equal(out.report.rank, m.cols);
    assert_at_most(error_of(out.x, exact, false), out.report.forward_error + UNIT_ROUNDOFF);
    if (nrhs <= 16)
        assert_at_most(error_of(out.x, exact, false), 2 * UNIT_ROUNDOFF);
    /* An unknown that is 0, in large units, can be all of the norm's doubt. */
    if (nrhs <= 16 && spread == 0)
        assert_at_most(out.report.forward_error, 16 * UNIT_ROUNDOFF);
    for (int64_t k = 0; k < m.cols && nrhs == 1; k++)
        if (exact.data[k] != 0)
            assert_at_most(error_of(row_range(out.x, k, k + 1), row_range(exact, k, k + 1), true),
                           2 * UNIT_ROUNDOFF);
    free_matrix(out.x);
    free_matrix(exact);
    free_matrix(b);
    free_matrix(m);
    return out.report;
}

static matrix integers(generator *random, int64_t n) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, n, n, 0);
    for (int64_t k = 0; k < n * n; k++)
        a.data[k] = small_integer(random, 50);
    return a;
}

static matrix pascal(int64_t n) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, n, n, 0);
    for (int64_t j = 0; j < n; j++)
        for (int64_t i = 0; i < n; i++)
            *at(a, i, j) = i == 0 || j == 0 ? 1 : *at(a, i - 1, j) + *at(a, i, j - 1);
    return a;
}

static matrix fourth_differences(int64_t n) {
    double *ones = allocate(n + 1, sizeof *ones);
    for (int64_t k = 0; k <= n; k++)
        ones[k] = 1;
    const matrix second = bar(n, ones), fourth = product(second, second);
    free_matrix(second);
    free(ones);
    return fourth;
}

TEST(every_kernel_set_reaches_the_last_digit) {
    generator random = {40};
    const kernel_set before = ordlu_active_kernel_set();
    const int64_t counts[] = {1, 3, 16, 17, 40};
    for (kernel_set set = 0; set < KERNEL_SET_COUNT; set++) {
        if (!ordlu_kernel_set_runs_here(set))
            continue;
        ordlu_use_kernel_set(set);
        for (int k = 0; k < 20; k++) {
            const int64_t nrhs = counts[k % 5];
            const int layout = ORDLU_ROW_MAJOR + k % 2, spread = k < 10 ? 0 : IS_DOUBLE ? 40 : 10;
            check_thirds(&random, integers(&random, 21 + 3 * k), nrhs, spread, layout);
            check_thirds(&random, pascal(IS_DOUBLE ? 13 : 6), nrhs, spread, layout);
            check_thirds(&random, fourth_differences(IS_DOUBLE ? 150 : 15), nrhs, spread, layout);
        }
    }
    ordlu_use_kernel_set(before);
}

TEST(mixed_units_are_right_at_the_size_for_single_factors) {
    generator random = {41};
    for (int layout = ORDLU_ROW_MAJOR; layout <= ORDLU_COL_MAJOR; layout++)
        check_thirds(&random, integers(&random, LARGE), 1, IS_DOUBLE ? 30 : 8, layout);
}

/* The chance to win n steps before losing one's stake, at odds of 1 to 3. */
TEST(the_smallest_chance_of_a_gambler_is_right) {
    const int64_t n = IS_DOUBLE ? LARGE : 60;
    const matrix a = new_matrix(ORDLU_COL_MAJOR, n, n, 0), b = new_matrix(ORDLU_COL_MAJOR, n, 1, 0);
    const matrix exact = clone_matrix(b, ORDLU_COL_MAJOR, 0);
    for (int64_t k = 0; k < n; k++) {
        *at(a, k, k) = 1;
        *(k + 1 < n ? at(a, k, k + 1) : at(b, k, 0)) = (real)(k + 1 < n ? -0.25 : 0.25);
        if (k > 0)
            *at(a, k, k - 1) = (real)-0.75;
        exact.data[k] = (real)((powl(3, k + 1) - 1) / (powl(3, n + 1) - 1));
    }
    const outcome out = linsolve(ORDLU_COL_MAJOR, a, b, NULL);
    assert_int_equal(out.status, ORDLU_OK);
    assert_at_most(error_of(out.x, exact, true), 4 * UNIT_ROUNDOFF);
    free_matrix(out.x);
    free_matrix(exact);
    free_matrix(a);
    free_matrix(b);
}

/* For [1 1; 1 1+e] and x along (1, 1), one rounding of the data moves x by up to 8 / e roundings.
 * A right-hand side of zeros does not move. */
TEST(the_condition_is_how_far_rounding_moves_x) {
    for (int bits = 2; bits < (IS_DOUBLE ? 44 : 16); bits += 3) {
        const double e = ldexp(1, -bits);
        const matrix a = matrix_of(2, 2, (double[]){1, 1, 1, 1 + e});
        const matrix b = matrix_of(2, 2, (double[]){0, 2e9, 0, 2e9 + 1e9 * e});
        const outcome out = linsolve(ORDLU_COL_MAJOR, a, b, NULL);
        assert_int_equal(out.status, ORDLU_OK);
        assert_at_most(out.report.condition, 16 / e);
        assert_at_most(1 / e, out.report.condition);
        free_matrix(out.x);
        free_matrix(a);
        free_matrix(b);
    }
}

int run_digit_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kernel_set_reaches_the_last_digit),
        cmocka_unit_test(mixed_units_are_right_at_the_size_for_single_factors),
        cmocka_unit_test(the_smallest_chance_of_a_gambler_is_right),
        cmocka_unit_test(the_condition_is_how_far_rounding_moves_x),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
