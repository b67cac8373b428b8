/* Systems whose pivots and solutions are planted, so that both are known beforehand. */
#include <stdlib.h>

#include "fixture.h"
#include "support/allocations.h"
#include "support/planted.h"

#ifdef _OPENMP
#include <omp.h>
#endif

#define TOLERANCE (200 * UNIT_ROUNDOFF)

typedef struct {
    int64_t rows, cols, rank, nrhs;
} problem_size;

/* Marks the columns of op(A) that hold a pivot. */
static bool *independent_columns(const ordlu_pivot *pivots, problem_size size, ordlu_transpose op) {
    bool *marks = allocate(max64(size.rows, size.cols), sizeof *marks);
    for (int64_t t = 0; t < size.rank; t++)
        marks[op == ORDLU_NO_TRANSPOSE ? pivots[t].column : pivots[t].row] = true;
    return marks;
}

static void check_solution(matrix x, matrix expected, const bool *is_unknown) {
    assert_at_most(relative_distance(x, expected), TOLERANCE);
    for (int64_t i = 0; i < x.rows; i++)
        if (!is_unknown[i])
            assert_true(frobenius_norm(row_range(x, i, i + 1)) == 0);
}

/* Spoils one dependent equation of the last column, if there is one. X must not change. */
static void check_solving(generator *random, factored f, ordlu_transpose op, int64_t nrhs,
                          const bool *is_unknown, const bool *is_equation) {
    const matrix expected =
        random_matrix(random, op == ORDLU_NO_TRANSPOSE ? f.a.cols : f.a.rows, nrhs);
    for (int64_t i = 0; i < expected.rows; i++)
        scale_matrix(row_range(expected, i, i + 1), is_unknown[i]);
    const matrix b = image(f.a, op, expected);
    for (bool spoiled = false;; spoiled = true) {
        matrix x;
        double error = NAN;
        assert_int_equal(solve(f, op, b, &x), spoiled ? ORDLU_INCONSISTENT : ORDLU_OK);
        check_solution(x, expected, is_unknown);
        assert_int_equal(refine(f, op, b, x, &error), spoiled ? ORDLU_INACCURATE : ORDLU_OK);
        check_solution(x, expected, is_unknown);
        assert_true(spoiled ? error > 1e-4 : error <= 8 * UNIT_ROUNDOFF);
        free_matrix(x);
        if (spoiled || nrhs == 0 || ordlu_rank(f.factors) == b.rows)
            break;
        int64_t i = random_between(random, 0, b.rows - 1);
        while (is_equation[i])
            i = (i + 1) % b.rows;
        *at(b, i, nrhs - 1) += (real)0.1;
    }
    free_matrix(b);
    free_matrix(expected);
}

static void check_null_space(generator *random, factored f, ordlu_transpose op,
                             const bool *is_unknown) {
    const matrix basis = null_space(f, op);
    for (int64_t i = 0, k = 0; i < basis.rows; k += !is_unknown[i], i++)
        for (int64_t j = 0; j < basis.cols && !is_unknown[i]; j++)
            assert_true(*at(basis, i, j) == (j == k));
    const matrix weights = random_matrix(random, basis.cols, 1), vector = product(basis, weights);
    const matrix zero = image(f.a, op, vector);
    assert_at_most(frobenius_norm(zero), TOLERANCE * frobenius_norm(vector));
    free_matrix(zero);
    free_matrix(vector);
    free_matrix(weights);
    free_matrix(basis);
}

static void check_problem(generator *random, problem_size size, pivot_pattern pattern,
                          ordlu_form form, int layout) {
    ordlu_pivot *pivots = random_pivots(random, size.rows, size.cols, size.rank, pattern);
    const matrix a =
        planted_matrix(random, size.rows, size.cols, pivots, size.rank, ENTRIES_ROUNDED);
    const factored f = factor_as(a, layout, form, ORDLU_ZERO_AUTO);
    assert_int_equal(ordlu_rank(f.factors), size.rank);
    /* The pivoted form chooses its rows, and the two-sided one its columns too. */
    for (int64_t t = 0; t < size.rank && form >= ORDLU_FORM_PIVOTED; t++)
        pivots[t].row = ordlu_independent_rows(f.factors)[t];
    for (int64_t t = 0; t < size.rank && form == ORDLU_FORM_TWO_SIDED; t++)
        pivots[t].column = ordlu_independent_columns(f.factors)[t];
    for (ordlu_transpose op = 0; op <= ORDLU_CONJUGATE_TRANSPOSE; op++) {
        bool *is_unknown = independent_columns(pivots, size, op);
        bool *is_equation = independent_columns(pivots, size, op == ORDLU_NO_TRANSPOSE);
        check_solving(random, f, op, size.nrhs, is_unknown, is_equation);
        check_null_space(random, f, op, is_unknown);
        free(is_unknown);
        free(is_equation);
    }
    free_factored(f);
    free(pivots);
}

static const struct {
    pivot_pattern pattern;
    ordlu_form form;
} kinds[] = {
    {PIVOTS_CROSSING, ORDLU_FORM_TWO_SIDED},  {PIVOTS_CROSSING, ORDLU_FORM_PIVOTED},
    {PIVOTS_LEADING, ORDLU_FORM_GENERAL},     {PIVOTS_RISING, ORDLU_FORM_GENERAL},
    {PIVOTS_CROSSING, ORDLU_FORM_GENERAL},    {PIVOTS_UPPER, ORDLU_FORM_UNIT_LOWER},
    {PIVOTS_LOWER, ORDLU_FORM_UNIT_UPPER},    {PIVOTS_DIAGONAL, ORDLU_FORM_UNIT_LOWER},
    {PIVOTS_DIAGONAL, ORDLU_FORM_UNIT_UPPER},
};

TEST(small_and_empty_systems_of_every_kind) {
    generator random = {2};
    for (int trial = 0; trial < 1400; trial++) {
        const int64_t largest = trial < 1000 ? 5 : 40;
        problem_size size;
        size.rows = random_between(&random, 0, largest);
        size.cols = random_between(&random, 0, largest);
        size.rank = random_between(&random, 0, min64(size.rows, size.cols));
        size.nrhs = random_between(&random, 0, trial % 7 ? 3 : 20);
        const int k = trial % COUNT_OF(kinds);
        check_problem(&random, size, kinds[k].pattern, kinds[k].form, ORDLU_ROW_MAJOR + trial % 2);
    }
}

TEST(systems_that_span_tiles_and_panels) {
    const problem_size sizes[] = {
        {257, 257, 257, 1}, {330, 290, 265, 3}, {1100, 70, 66, 1}, {30, 45, 24, 515}};
    const int kind_counts[] = {4, 7, 4, 5};
    generator random = {3};
    for (int s = 0; s < COUNT_OF(sizes); s++)
        for (int k = 0; k < kind_counts[s]; k++)
            check_problem(&random, sizes[s], kinds[k].pattern, kinds[k].form,
                          ORDLU_ROW_MAJOR + (s + k) % 2);
}

#ifdef _OPENMP
enum { RESULT_COUNT = 3 };

static double compute_all(factored f, matrix b, int threads, matrix *results) {
    const int before = omp_get_max_threads();
    omp_set_num_threads(threads);
    assert_int_equal(solve(f, ORDLU_NO_TRANSPOSE, b, &results[0]), ORDLU_OK);
    results[1] = clone_matrix(results[0], layout_of(f.a), 0);
    assert_int_equal(refine(f, ORDLU_NO_TRANSPOSE, b, results[1], NULL), ORDLU_OK);
    results[2] = null_space(f, ORDLU_TRANSPOSE);
    const double residual = residual_against(f, f.a);
    assert_int_equal(omp_get_max_threads(), threads);
    omp_set_num_threads(before);
    return residual;
}

TEST(results_do_not_depend_on_the_thread_count) {
    generator random = {4};
    const factored f = factor_plainly(
        random_planted_matrix(&random, 600, 300, 270, PIVOTS_RISING, ENTRIES_ROUNDED),
        ORDLU_ZERO_AUTO);
    const matrix x = random_matrix(&random, 300, 131), b = product(f.a, x);
    matrix alone[RESULT_COUNT], shared[RESULT_COUNT];
    assert_true(compute_all(f, b, 1, alone) == compute_all(f, b, 3, shared));
    for (int k = 0; k < RESULT_COUNT; k++) {
        assert_true(same_bits(alone[k], shared[k]));
        free_matrix(alone[k]);
        free_matrix(shared[k]);
    }
    free_matrix(x);
    free_matrix(b);
    free_factored(f);
}

/* Two threads take whole panels of these right-hand sides, and three share each. */
TEST(many_right_sides_do_not_depend_on_the_thread_count) {
    generator random = {16};
    const factored f = factor_plainly(dominant_matrix(&random, 70, 70), ORDLU_ZERO_AUTO);
    const matrix expected = random_matrix(&random, 70, 1000), b = product(f.a, expected);
    const int before = omp_get_max_threads();
    matrix x[3];
    for (int k = 0; k < 3; k++) {
        omp_set_num_threads(k + 1);
        assert_int_equal(solve(f, ORDLU_NO_TRANSPOSE, b, &x[k]), ORDLU_OK);
        assert_true(same_bits(x[k], x[0]));
    }
    omp_set_num_threads(before);
    assert_at_most(relative_distance(x[0], expected), TOLERANCE);
    for (int k = 0; k < 3; k++)
        free_matrix(x[k]);
    free_matrix(expected);
    free_matrix(b);
    free_factored(f);
}
#endif

/* A chain that steps up with probability p and down with q stays at state k in proportion to
 * (p/q)^k. */
TEST(the_stationary_vector_of_a_markov_chain) {
    const int64_t n = 60;
    const double up = 0.26, down = 0.25;
    const matrix a = new_matrix(ORDLU_COL_MAJOR, n, n, 0); /* I - P */
    for (int64_t k = 0; k + 1 < n; k++) {
        *at(a, k, k + 1) = (real)-up;
        *at(a, k + 1, k) = (real)-down;
        *at(a, k, k) += (real)up;
        *at(a, k + 1, k + 1) += (real)down;
    }
    const factored f = factor_plainly(a, ORDLU_ZERO_AUTO);
    const matrix stationary = null_space(f, ORDLU_TRANSPOSE),
                 ones = null_space(f, ORDLU_NO_TRANSPOSE);
    assert_int_equal(stationary.cols, 1);
    for (int64_t k = 0; k < n; k++) {
        const double expected = pow(up / down, (double)(k + 1 - n));
        assert_at_most(magnitude(*at(stationary, k, 0) - (real)expected), n * n * UNIT_ROUNDOFF);
        assert_at_most(magnitude(*at(ones, k, 0) - 1), n * n * UNIT_ROUNDOFF);
    }
    free_matrix(stationary);
    free_matrix(ones);
    free_factored(f);
}

int run_planted_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_and_empty_systems_of_every_kind),
        cmocka_unit_test(systems_that_span_tiles_and_panels),
#ifdef _OPENMP
        cmocka_unit_test(results_do_not_depend_on_the_thread_count),
        cmocka_unit_test(many_right_sides_do_not_depend_on_the_thread_count),
#endif
        cmocka_unit_test(the_stationary_vector_of_a_markov_chain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
