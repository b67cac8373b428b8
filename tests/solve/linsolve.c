/* ordlu_?linsolve: its choice of a way, its verdicts and its report. */
#include <stdlib.h>
#include <string.h>

#include "fixture.h"
#include "support/allocations.h"
#include "support/planted.h"

#ifdef _OPENMP
#include <omp.h>
#endif

#ifdef ORDLU_HAS_SINGLE_WAY
#define SINGLE_OR(way) ORDLU_WAY_SINGLE
#else
#define SINGLE_OR(way) way
#endif

/* These two free the solution. */
static outcome check_solved(int layout, matrix a, matrix b, const ordlu_options *options,
                            int64_t rank, double most_error) {
    const outcome out = linsolve(layout, a, b, options);
    assert_int_equal(out.status, ORDLU_OK);
    assert_int_equal(out.report.rank, rank);
    const double error = backward_error_of(a, out.x, b);
    assert_at_most(error, most_error);
    /* The report's residual is summed in the working precision, in the BLAS's order. */
    assert_near(out.report.backward_error, error,
                (8 + sqrt((double)a.cols)) * UNIT_ROUNDOFF + error / 100);
    for (int64_t j = 0, t = 0; j < a.cols; j++) {
        if (t < rank && out.columns[t] == j)
            t++;
        else
            assert_true(frobenius_norm(row_range(out.x, j, j + 1)) == 0);
    }
    free_matrix(out.x);
    return out;
}

static ordlu_solve_report check_refused(matrix a, matrix b, const ordlu_options *options,
                                        ordlu_status status) {
    const outcome out = linsolve(ORDLU_COL_MAJOR, a, b, options);
    assert_int_equal(out.status, status);
    free_matrix(out.x);
    return out.report;
}

/* Frees `a`. */
static ordlu_solve_report check_regular(generator *random, matrix a, int64_t nrhs,
                                        const ordlu_options *options, ordlu_way way) {
    const matrix b = image_of_random(random, a, nrhs);
    const double most_error = 10 * fmax(pivoted_backward_error(a, b), UNIT_ROUNDOFF / 2);
    outcome out;
    for (int layout = ORDLU_ROW_MAJOR; layout <= ORDLU_COL_MAJOR; layout++) {
        out = check_solved(layout, a, b, options, a.cols, most_error);
        assert_int_equal(out.report.way, way);
    }
    free_matrix(a);
    free_matrix(b);
    return out.report;
}

TEST(regular_systems_take_the_quickest_way) {
    generator random = {20};
    check_regular(&random, dominant_matrix(&random, 30, 30), 2, NULL, ORDLU_WAY_IN_ORDER);
    check_regular(&random, dominant_matrix(&random, LARGE, LARGE), 1, NULL,
                  SINGLE_OR(ORDLU_WAY_IN_ORDER));
    check_regular(&random, dominant_matrix(&random, LARGE, LARGE), 9, NULL, ORDLU_WAY_IN_ORDER);
    check_regular(&random, gaussian_matrix(&random, LARGE, LARGE), 3, NULL,
                  SINGLE_OR(ORDLU_WAY_PIVOTED));
    ordlu_options options = ORDLU_OPTIONS_INIT;
    options.form = ORDLU_FORM_PIVOTED;
    check_regular(&random, dominant_matrix(&random, 30, 30), 2, &options, ORDLU_WAY_PIVOTED);
}

TEST(the_report_says_why_it_pivoted) {
    generator random = {21};
    const ordlu_options strict = with_zero(ORDLU_ZERO_STRICT, 0);
    const struct {
        double a[4];
        ordlu_status fallback;
    } cases[] = {{{0, 1, 1, 0}, ORDLU_NO_LU},
                 {{REAL_MIN * 1e3, 1e10, 1e10, 1}, ORDLU_ERROR_OVERFLOW}};
    for (int k = 0; k < COUNT_OF(cases); k++) {
        const matrix a = matrix_of(2, 2, cases[k].a);
        assert_int_equal(check_regular(&random, a, 1, &strict, ORDLU_WAY_PIVOTED).fallback,
                         cases[k].fallback);
    }
}

TEST(each_equation_is_solved_at_its_own_scale) {
    generator random = {22};
    for (int64_t n = 40; n <= LARGE; n += LARGE - 40) {
        const matrix a = dominant_matrix(&random, n, n),
                     shifted = clone_matrix(a, ORDLU_COL_MAJOR, 0);
        *at(a, 1, 0) = 0;
        for (int64_t i = 0; i < n; i++) {
            const matrix row = row_range(shifted, i, i + 1);
            TYPED(copy)(row_range(a, (i + 1) % n, (i + 1) % n + 1), row);
            scale_matrix(row, (real)pow(10, (IS_DOUBLE ? 100 : 12) * random_uniform(&random)));
        }
        const matrix expected = random_matrix(&random, n, 1), b = product(shifted, expected);
        const outcome out = linsolve(ORDLU_ROW_MAJOR + n % 2, shifted, b, NULL);
        assert_int_equal(out.status, ORDLU_OK);
        assert_at_most(relative_distance(out.x, expected), 50 * UNIT_ROUNDOFF);
        free_matrix(out.x);
        free_matrix(expected);
        free_matrix(b);
        free_matrix(shifted);
        free_matrix(a);
    }
}

TEST(planted_columns_are_found_at_any_shape) {
    generator random = {23};
    for (int trial = 0; trial < 300; trial++) {
        const int64_t largest = trial < 200 ? 5 : 40;
        const int64_t m = random_between(&random, 0, largest),
                      n = random_between(&random, 0, largest);
        const int64_t rank = random_between(&random, 0, min64(m, n));
        ordlu_pivot *pivots = random_pivots(&random, m, n, rank, PIVOTS_CROSSING);
        const matrix a = planted_matrix(&random, m, n, pivots, rank, ENTRIES_ROUNDED);
        const matrix b = image_of_random(&random, a, trial % 3);
        const outcome out =
            check_solved(ORDLU_ROW_MAJOR + trial % 2, a, b, NULL, rank, 50 * UNIT_ROUNDOFF);
        int64_t matches = 0;
        for (int64_t t = 0; t < rank * rank; t++)
            matches += pivots[t / rank].column == out.columns[t % rank];
        assert_int_equal(matches, rank);
        free(pivots);
        free_matrix(a);
        free_matrix(b);
    }
}

/* Rounded to single precision these are regular, and refinement converges for this b. */
TEST(a_large_singular_matrix_is_never_taken_for_regular) {
    generator random = {24};
    /* In single precision the last pivot of such a Laplacian is too near its noise to tell. */
    for (int kind = 0; kind < (IS_DOUBLE ? 3 : 2); kind++) {
        const matrix a = kind == 0   ? dominant_matrix(&random, LARGE, LARGE)
                         : kind == 1 ? gaussian_matrix(&random, LARGE, LARGE)
                                     : laplacian(&random, LARGE, 0.1);
        for (int64_t i = 0; i < LARGE && kind < 2; i++)
            *at(a, i, LARGE - 1) = *at(a, i, 5) / 3 + *at(a, i, 70) / 7;
        const matrix b = image_of_random(&random, a, 1);
        const outcome out =
            check_solved(ORDLU_ROW_MAJOR + kind % 2, a, b, NULL, LARGE - 1, 400 * UNIT_ROUNDOFF);
        assert_int_equal(out.columns[LARGE - 2], LARGE - 2);
        free_matrix(a);
        free_matrix(b);
    }
}

TEST(sorted_rows_give_the_right_columns_and_the_right_equation) {
    generator random = {25};
    const int64_t heights[] = {200, 3000}, n = IS_DOUBLE ? 8 : 5;
    for (int k = 0; k < COUNT_OF(heights); k++) {
        const matrix a = sorted_powers(heights[k], n);
        for (int64_t i = 0; i < a.rows; i++)
            *at(a, i, n - 2) = *at(a, i, 1) / 3 - *at(a, i, 2);
        const matrix b = image_of_random(&random, a, 2);
        const outcome out =
            check_solved(ORDLU_ROW_MAJOR + k, a, b, NULL, n - 1, 50 * UNIT_ROUNDOFF);
        assert_int_equal(out.columns[n - 2], n - 1);
        assert_int_equal(out.report.equation, -1);

        *at(b, 77, 1) += (real)(IS_DOUBLE ? 1e-7 : 1e-2);
        const ordlu_solve_report report = check_refused(a, b, NULL, ORDLU_INCONSISTENT);
        assert_int_equal(report.equation, 77);
        assert_int_equal(report.right_hand_side, 1);
        free_matrix(a);
        free_matrix(b);
    }
}

/* In norm, the units of the last column would excuse any miss. */
TEST(large_units_hide_no_loose_fit) {
    generator random = {29};
    const matrix a = sorted_powers(IS_DOUBLE ? 250 : 30, 4), b = image_of_random(&random, a, 1);
    scale_matrix(column_range(a, 3, 4), 0x1p40);
    const outcome out = linsolve(ORDLU_COL_MAJOR, a, b, NULL);
    assert_int_equal(out.status, ORDLU_OK);
    const matrix fit = product(a, out.x);
    assert_at_most(relative_distance(fit, b), 50 * UNIT_ROUNDOFF);
    free_matrix(fit);
    free_matrix(out.x);
    free_matrix(a);
    free_matrix(b);
}

TEST(a_huge_x_for_a_singular_matrix_is_no_solution) {
    generator random = {26};
    const ordlu_options strict = with_zero(ORDLU_ZERO_STRICT, 0);
    int singular = 0;
    for (int trial = 0; trial < 100; trial++) {
        const int64_t n = random_between(&random, 3, 30);
        const matrix a = gaussian_matrix(&random, n, n);
        for (int64_t j = 0; j < n; j++)
            *at(a, n - 1, j) = *at(a, 0, j) / 3 + *at(a, 1, j) / 7;
        const matrix b = image_of_random(&random, a, 1);
        *at(b, n - 1, 0) += (real)(IS_DOUBLE ? 1e-3 : 0.1);
        const outcome out = linsolve(ORDLU_COL_MAJOR, a, b, trial % 4 ? &strict : NULL);
        assert_true(out.status == ORDLU_SINGULAR || out.status == ORDLU_INCONSISTENT);
        singular += out.status == ORDLU_SINGULAR;
        free_matrix(out.x);
        free_matrix(a);
        free_matrix(b);
    }
    assert_true(singular > 50);
}

TEST(growth_is_cured_and_overflow_is_inaccurate) {
    generator random = {27};
    const int64_t n = IS_DOUBLE ? 200 : 100;
    const matrix a = wilkinson(n), b = random_matrix(&random, n, 1);
    check_solved(ORDLU_COL_MAJOR, a, b, NULL, n, 2 * UNIT_ROUNDOFF);
    *a.data = REAL_MIN;
    *b.data = REAL_MAX;
    const ordlu_solve_report report =
        check_refused(block(a, 0, 0, 1, 1), block(b, 0, 0, 1, 1), NULL, ORDLU_INACCURATE);
    assert_true(isinf(report.backward_error));
    free_matrix(a);
    free_matrix(b);
}

TEST(a_tolerance_forgives_rounded_data_and_no_more) {
    generator random = {28};
    const matrix a = new_matrix(ORDLU_COL_MAJOR, 200, 3, 0);
    for (int64_t i = 0; i < a.rows; i++) {
        const double kilograms = round(700 + 100 * random_normal(&random)) / 10;
        *at(a, i, 0) = 1;
        *at(a, i, 1) = (real)kilograms;
        *at(a, i, 2) = (real)(round(kilograms / 0.0045359237) / 100);
    }
    const matrix b = image_of_random(&random, a, 1);
    const ordlu_options options = with_zero(ORDLU_ZERO_RELATIVE, 1e-3);
    assert_int_equal(check_solved(ORDLU_ROW_MAJOR, a, b, &options, 2, 1e-3).columns[1], 1);
    *at(b, 50, 0) *= (real)1.1;
    check_refused(a, b, &options, ORDLU_INCONSISTENT);
    free_matrix(a);
    free_matrix(b);
}

TEST(a_threshold_hides_no_solution) {
    const ordlu_options options = with_zero(ORDLU_ZERO_THRESHOLD, 0.01);
    const matrix a = matrix_of(2, 2, (double[]){1, 0, 0, 1e-3});
    const matrix b = matrix_of(2, 1, (double[]){1, 1});
    const outcome out = check_solved(ORDLU_COL_MAJOR, a, b, &options, 2, 4 * UNIT_ROUNDOFF);
    assert_int_equal(out.report.fallback, ORDLU_INACCURATE);
    free_matrix(a);
    free_matrix(b);
}

#ifdef _OPENMP
TEST(solutions_do_not_depend_on_the_thread_count) {
    generator random = {30};
    const matrix a = gaussian_matrix(&random, LARGE, LARGE), b = random_matrix(&random, LARGE, 1);
    const int before = omp_get_max_threads();
    omp_set_num_threads(1);
    const outcome alone = linsolve(ORDLU_ROW_MAJOR, a, b, NULL);
    omp_set_num_threads(3);
    const outcome shared = linsolve(ORDLU_ROW_MAJOR, a, b, NULL);
    assert_int_equal(omp_get_max_threads(), 3);
    omp_set_num_threads(before);
    assert_int_equal(alone.status, ORDLU_OK);
    assert_true(same_bits(alone.x, shared.x));
    free_matrix(alone.x);
    free_matrix(shared.x);
    free_matrix(a);
    free_matrix(b);
}
#endif

typedef struct {
    double latest;
    int calls, cancelling_call;
} watcher;

static int watch_progress(double fraction, void *data) {
    watcher *w = data;
    assert_true(fraction >= w->latest && fraction <= 1);
    w->latest = fraction;
    return ++w->calls == w->cancelling_call;
}

TEST(progress_rises_across_the_ways_and_may_cancel) {
    const matrix a = matrix_of(2, 2, (double[]){0, 1, 1, 0}), b = matrix_of(2, 1, (double[]){1, 2});
    watcher w = {0};
    ordlu_options options = ORDLU_OPTIONS_INIT;
    options.progress = watch_progress;
    options.progress_data = &w;
    check_solved(ORDLU_COL_MAJOR, a, b, &options, 2, 0);
    assert_true(w.latest == 1);
    for (int call = w.calls; call > 0; call--) {
        w = (watcher){.cancelling_call = call};
        check_refused(a, b, &options, ORDLU_ERROR_CANCELLED);
    }
    free_matrix(a);
    free_matrix(b);
}

static void check_error(ordlu_status status, ordlu_status expected, const char *cause) {
    assert_int_equal(status, expected);
    assert_non_null(strstr(ordlu_last_error()->message, cause));
}

TEST(the_report_of_release_1_1_is_still_accepted) {
    const scalar a[] = {2}, b[] = {6};
    scalar x[1];
    ordlu_solve_report report = ORDLU_SOLVE_REPORT_INIT;
    report.size = offsetof(ordlu_solve_report, forward_error);
    report.forward_error = -7;
    assert_int_equal(TYPED(linsolve)(ORDLU_COL_MAJOR, 1, 1, 1, a, 1, b, 1, x, 1, NULL, &report), 0);
    assert_true(x[0] == 3 && report.rank == 1 && report.forward_error == -7);
    assert_int_equal(report.size, offsetof(ordlu_solve_report, forward_error));
}

TEST(an_overflow_on_the_way_leaves_the_last_error_alone) {
    const matrix a = matrix_of(2, 2, (double[]){REAL_MIN * 1e3, 1e10, 1e10, 1});
    const matrix b = matrix_of(2, 1, (double[]){1, 2});
    const ordlu_options strict = with_zero(ORDLU_ZERO_STRICT, 0);
    TYPED(linsolve)(0, 0, 0, 0, NULL, 1, NULL, 1, NULL, 1, NULL, NULL);
    const outcome out = check_solved(ORDLU_COL_MAJOR, a, b, &strict, 2, UNIT_ROUNDOFF);
    assert_int_equal(out.report.fallback, ORDLU_ERROR_OVERFLOW);
    check_error(ordlu_last_error()->status, ORDLU_ERROR_ARGUMENT, "layout");
    free_matrix(a);
    free_matrix(b);
}

TEST(bad_input_is_named) {
    const int layout = ORDLU_COL_MAJOR;
    const ordlu_status bad = ORDLU_ERROR_ARGUMENT;
    scalar v[] = {1, 0, 0, 1}, x[] = {7, 7};
    ordlu_solve_report report = {0};
    check_error(TYPED(linsolve)(0, 2, 2, 1, v, 2, v, 2, x, 2, NULL, NULL), bad, "layout");
    check_error(TYPED(linsolve)(layout, 2, 2, 1, v, 1, v, 2, x, 2, NULL, NULL), bad, "lda");
    check_error(TYPED(linsolve)(layout, 2, 2, 1, v, 2, NULL, 2, x, 2, NULL, NULL), bad, "b is");
    check_error(TYPED(linsolve)(layout, 2, 2, 1, v, 2, v, 2, x, 1, NULL, NULL), bad, "ldx");
    check_error(TYPED(linsolve)(layout, 2, 2, 1, v, 2, v, 2, x, 2, NULL, &report), bad, "report");
    assert_true(x[0] == 7 && x[1] == 7);

    generator random = {31};
    const matrix a = dominant_matrix(&random, LARGE, LARGE), b = random_matrix(&random, LARGE, 1);
    for (int64_t row = 3; row < LARGE; row += LARGE - 4) {
        *at(a, row, 1) = row == 3 ? NAN : INFINITY;
        check_refused(a, b, NULL, ORDLU_ERROR_NOT_FINITE);
        assert_int_equal(ordlu_last_error()->row, row);
        *at(a, row, 1) = 0;
    }
    *b.data = NAN;
    check_refused(a, b, NULL, ORDLU_ERROR_NOT_FINITE);
    free_matrix(a);
    free_matrix(b);
}

/* Frees `a`. */
static void fail_each_allocation(generator *random, matrix a, const ordlu_options *options) {
    const matrix b = random_matrix(random, a.rows, 1), x = clone_matrix(b, ORDLU_COL_MAJOR, 0);
    for (int64_t failing = 0;; failing++) {
        watch_allocations(failing);
        const ordlu_status status =
            TYPED(linsolve)(ORDLU_COL_MAJOR, a.rows, a.cols, 1, a.data, a.stride, b.data, b.stride,
                            x.data, x.stride, options, NULL);
        const allocations seen = seen_allocations();
        assert_int_equal(seen.held_bytes, 0);
        assert_int_equal(status, seen.failed ? ORDLU_ERROR_MEMORY : ORDLU_OK);
        if (!seen.failed)
            break;
    }
    free_matrix(a);
    free_matrix(b);
    free_matrix(x);
}

TEST(each_allocation_of_each_way_may_fail) {
    generator random = {32};
    const ordlu_options options = with_zero(ORDLU_ZERO_THRESHOLD, 0.01);
    fail_each_allocation(&random, matrix_of(2, 2, (double[]){1, 0, 0, 1e-3}), &options);
    fail_each_allocation(&random, wilkinson(IS_DOUBLE ? 200 : 100), NULL);
    fail_each_allocation(&random, dominant_matrix(&random, LARGE, LARGE), NULL);
}

int run_linsolve_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(regular_systems_take_the_quickest_way),
        cmocka_unit_test(the_report_says_why_it_pivoted),
        cmocka_unit_test(each_equation_is_solved_at_its_own_scale),
        cmocka_unit_test(planted_columns_are_found_at_any_shape),
        cmocka_unit_test(a_large_singular_matrix_is_never_taken_for_regular),
        cmocka_unit_test(sorted_rows_give_the_right_columns_and_the_right_equation),
        cmocka_unit_test(large_units_hide_no_loose_fit),
        cmocka_unit_test(a_huge_x_for_a_singular_matrix_is_no_solution),
        cmocka_unit_test(growth_is_cured_and_overflow_is_inaccurate),
        cmocka_unit_test(a_tolerance_forgives_rounded_data_and_no_more),
        cmocka_unit_test(a_threshold_hides_no_solution),
#ifdef _OPENMP
        cmocka_unit_test(solutions_do_not_depend_on_the_thread_count),
#endif
        cmocka_unit_test(progress_rises_across_the_ways_and_may_cancel),
        cmocka_unit_test(the_report_of_release_1_1_is_still_accepted),
        cmocka_unit_test(an_overflow_on_the_way_leaves_the_last_error_alone),
        cmocka_unit_test(bad_input_is_named),
        cmocka_unit_test(each_allocation_of_each_way_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
