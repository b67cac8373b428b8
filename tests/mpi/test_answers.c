/* Pivots, witnesses and factors, against known answers and against the single-machine library. */
#include <string.h>

#include "spread.h"

static void assert_like_one_machine(const test_grid *g, matrix a, ordlu_options options,
                                    outcome result) {
    const double report[] = {result.status, (double)ordlu_rank(result.factors),
                             ordlu_certain(result.factors), ordlu_growth(result.factors)};
    assert_same_everywhere(g, report, sizeof report);
    if (g->rank != g->size - 1)
        return;
    const outcome single = run_factor(a, options);
    const double tolerance = sqrt(UNIT_ROUNDOFF);
    assert_int_equal(result.status, single.status);
    assert_int_equal(ordlu_rank(result.factors), ordlu_rank(single.factors));
    assert_memory_equal(ordlu_pivots(result.factors), ordlu_pivots(single.factors),
                        (size_t)ordlu_rank(single.factors) * sizeof(ordlu_pivot));
    assert_int_equal(ordlu_certain(result.factors), ordlu_certain(single.factors));
    assert_near(ordlu_growth(result.factors), ordlu_growth(single.factors),
                tolerance * ordlu_growth(single.factors));
    if (result.status == ORDLU_OK)
        assert_at_most(relative_distance(result.packed, single.packed), tolerance);
    free_outcome(single);
}

static void check_factor(const test_grid *g, const problem *p, placing where,
                         ordlu_options options) {
    spread s = spread_matrix(g, p->a, where);
    const outcome result = run_parallel_factor(&s, options);
    verify_verdict(p, options.form, result);
    if (g->rank == 0)
        verify_packed(p, options.form, result.packed);
    assert_like_one_machine(g, p->a, options, result);
    free_outcome(result);
    free_spread(s);
}

static void check_getrf(const test_grid *g, const problem *p, placing where) {
    spread s = spread_matrix(g, p->a, where);
    matrix packed;
    assert_int_equal(run_parallel_getrf(&s, &packed), expected_info(p));
    if (g->rank == 0)
        verify_packed(p, ORDLU_FORM_UNIT_LOWER, packed);
    free_matrix(packed);
    free_spread(s);
}

/* A form that the pattern allows, or in turn any. */
static ordlu_form form_for(pivot_pattern pattern, int trial) {
    return pattern == PIVOTS_UPPER                                  ? ORDLU_FORM_UNIT_LOWER
           : pattern == PIVOTS_LOWER                                ? ORDLU_FORM_UNIT_UPPER
           : pattern == PIVOTS_CROSSING || pattern == PIVOTS_RISING ? ORDLU_FORM_GENERAL
                                                                    : (ordlu_form)(trial % 3);
}

static problem draw_problem(generator *random, int64_t size, pivot_pattern pattern,
                            planted_entries entries) {
    const int64_t m = random_between(random, 1, size), n = random_between(random, 1, size);
    const int64_t rank = random_between(random, min64(m, n) / 3, min64(m, n));
    return random_problem(random, m, n, rank, pattern, entries);
}

enum { TRIALS = 2 * PIVOT_PATTERN_COUNT };

ENGINE_TEST(integer_matrices_get_their_exact_factors) {
    FOR_EACH_GRID(g) {
        for (int trial = 0; trial < TRIALS; trial++) {
            const pivot_pattern pattern = (pivot_pattern)(trial % PIVOT_PATTERN_COUNT);
            const problem p = draw_problem(random, 36, pattern, ENTRIES_INTEGER);
            const placing where = random_placing(random, g, 9);
            check_factor(g, &p, where, options_for(form_for(pattern, trial), ORDLU_ZERO_STRICT));
            check_getrf(g, &p, where);
            free_problem(p);
        }
    }
}

ENGINE_TEST(rounded_matrices_get_their_planted_pivots) {
    FOR_EACH_GRID(g) {
        for (int trial = 0; trial < TRIALS; trial++) {
            const pivot_pattern pattern = (pivot_pattern)(trial % PIVOT_PATTERN_COUNT);
            const problem p = draw_problem(random, 60, pattern, ENTRIES_ROUNDED);
            const ordlu_zero zero = trial % 4 == 3 ? ORDLU_ZERO_THRESHOLD : ORDLU_ZERO_AUTO;
            check_factor(g, &p, random_placing(random, g, 20),
                         options_for(form_for(pattern, trial), zero));
            free_problem(p);
        }
    }
}

/* Row 1 waits for a late column, through the blocks of every process row. The diagonal after it is
 * one row off, so each panel's square lies on two of them. */
ENGINE_TEST(a_deferred_row_crosses_process_boundaries) {
    enum { ORDER = 40, LATE = 29 };
    ordlu_pivot pivots[ORDER - 1];
    for (int64_t t = 0; t < ORDER - 1; t++)
        pivots[t] = (ordlu_pivot){t == LATE ? 1 : t + (0 < t && t < LATE), t + (t > 0)};
    const problem p = planted_problem(random, ORDER, ORDER, pivots, ORDER - 1, ENTRIES_ROUNDED);
    FOR_EACH_GRID(g) {
        FOR_EACH_FORM(form) {
            check_factor(g, &p, (placing){.block = 4}, options_for(form, ORDLU_ZERO_AUTO));
        }
    }
    free_problem(p);
}

/* Wider than a panel, and taller than the pieces that an update is cut into. */
ENGINE_TEST(large_blocks_and_long_updates) {
    const problem wide = random_problem(random, 280, 330, 270, PIVOTS_DIAGONAL, ENTRIES_ROUNDED);
    const problem tall = random_problem(random, 1700, 40, 37, PIVOTS_LOWER, ENTRIES_ROUNDED);
    FOR_EACH_GRID(g) {
        const ordlu_options options = options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO);
        if (round == 1)
            check_factor(g, &wide, (placing){.block = 261}, options);
        else
            check_factor(g, &tall, (placing){.block = 8}, options);
    }
    free_problem(wide);
    free_problem(tall);
}

/* The diagonal holds throughout, so each step overlaps the update of the one before. */
ENGINE_TEST(full_rank_matrices_are_factored_on_the_diagonal) {
    FOR_EACH_GRID(g) {
        const int64_t sizes[][2] = {{45, 45}, {1300, 19}, {13, 70}};
        for (int k = 0; k < COUNT_OF(sizes); k++) {
            const int64_t m = sizes[k][0], n = sizes[k][1];
            const problem p =
                random_problem(random, m, n, min64(m, n), PIVOTS_LEADING, ENTRIES_ROUNDED);
            const placing where = random_placing(random, g, 8);
            check_factor(g, &p, where, options_for((ordlu_form)k, ORDLU_ZERO_AUTO));
            check_getrf(g, &p, where);
            free_problem(p);
        }
    }
}

ENGINE_TEST(empty_zero_and_single_block_matrices) {
    const int sizes[][3] = {{0, 0, 0}, {0, 5, 0}, {5, 0, 0}, {7, 9, 0}, {1, 1, 1}, {3, 3, 3}};
    FOR_EACH_GRID(g) {
        for (int k = 0; k < COUNT_OF(sizes); k++) {
            const problem p = random_problem(random, sizes[k][0], sizes[k][1], sizes[k][2],
                                             PIVOTS_LEADING, ENTRIES_INTEGER);
            const placing where = {.block = k == 5 ? INT32_MAX / 4096 : 3};
            check_factor(g, &p, where, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO));
            check_getrf(g, &p, where);
            free_problem(p);
        }
    }
}

/* The scales come from other processes' entries, and for a Gram matrix from its diagonal. */
ENGINE_TEST(scaled_and_semidefinite_matrices_keep_their_rank) {
    enum { ORDER = 30, RANK = 11 };
    const problem scaled =
        random_problem(random, ORDER, ORDER, RANK, PIVOTS_DIAGONAL, ENTRIES_ROUNDED);
    const matrix x = dominant_matrix(random, ORDER, RANK),
                 adjoint = clone_matrix(transposed(x), ORDLU_COL_MAJOR, 0);
    for (int64_t k = 0; k < (int64_t)ORDER * RANK; k++)
        adjoint.data[k] = conjugate(adjoint.data[k]);
    const matrix inputs[] = {scaled.a, product(x, adjoint)};
    scale_lines_at_random(random, scaled.a, 4);
    FOR_EACH_GRID(g) {
        for (int k = 0; k < COUNT_OF(inputs); k++) {
            const ordlu_options options = options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO);
            spread s = spread_matrix(g, inputs[k], random_placing(random, g, 6));
            const outcome result = run_parallel_factor(&s, options);
            assert_int_equal(ordlu_rank(result.factors), RANK);
            assert_like_one_machine(g, inputs[k], options, result);

            double residual = NAN;
            assert_int_equal(TYPED(residual)(result.factors, result.packed.data, ORDER,
                                             inputs[k].data, ORDER, &residual),
                             ORDLU_OK);
            assert_at_most(residual, 1000 * UNIT_ROUNDOFF);
            free_outcome(result);
            free_spread(s);
        }
    }
    free_problem(scaled);
    free_matrix(inputs[1]);
    free_matrix(adjoint);
    free_matrix(x);
}

/* A weak pivot amplifies the rounding errors in the last rows alone, or the last columns. They are
 * dropped with certainty only if the noise of each line reaches the process that decides. */
ENGINE_TEST(amplified_noise_is_followed_between_processes) {
    enum { ORDER = 32, RANK = 12, WEAK = 3, FIRST_LOUD = 21 };
    const matrix x = dominant_matrix(random, ORDER, RANK), y = dominant_matrix(random, ORDER, RANK);
    for (int64_t k = 0; k < RANK; k++)
        *at(x, WEAK, k) = *at(x, 0, k) + *at(x, WEAK, k) * (IS_DOUBLE ? 0x1p-22F : 0x1p-7F);
    for (int64_t i = RANK; i < FIRST_LOUD; i++)
        TYPED(fill)(row_range(x, i, i + 1), 0);
    const matrix inputs[] = {product(x, transposed(y)), product(y, transposed(x))};
    const ordlu_options options = options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO);
    FOR_EACH_GRID(g) {
        for (int k = 0; k < COUNT_OF(inputs); k++) {
            spread s = spread_matrix(g, inputs[k], random_placing(random, g, 5));
            const outcome result = run_parallel_factor(&s, options);
            assert_int_equal(ordlu_rank(result.factors), RANK);
            assert_true(ordlu_certain(result.factors));
            free_outcome(result);
            free_spread(s);
        }
    }
    const matrix used[] = {x, y, inputs[0], inputs[1]};
    for (int k = 0; k < COUNT_OF(used); k++)
        free_matrix(used[k]);
}

/* A tiny first pivot, which leaves zeros in doubt; a symmetric matrix with an entry that is noise
 * on one side of the diagonal only; and a Gram matrix whose middle line is within a tolerance. */
ENGINE_TEST(certainty_and_dropped_entries_are_those_of_one_machine) {
    const double d = 1 + 64 * (double)UNIT_ROUNDOFF, t = 0x1p-14;
    const matrix inputs[] = {
        matrix_of(4, 4, (const double[]){1e-9, -2, 0, 1, 3, 0, 2, -2, -3, 1, -2, -2, 2, -3, 0, 1}),
        matrix_of(4, 4, (const double[]){0, 0, 1, 1, 0, 0, 1, d, 1, 1, 0, 100, 1, d, 100, 0}),
        matrix_of(3, 3, (const double[]){1, 1, 0, 1, 1 + t, 64 * t, 0, 64 * t, 1})};
    FOR_EACH_GRID(g) {
        for (int k = 0; k < COUNT_OF(inputs); k++) {
            ordlu_options options =
                options_for(ORDLU_FORM_GENERAL, k == 2 ? ORDLU_ZERO_RELATIVE : ORDLU_ZERO_AUTO);
            options.threshold = 2 * t;
            spread s = spread_matrix(g, inputs[k], random_placing(random, g, 2));
            const outcome result = run_parallel_factor(&s, options);
            const ordlu_factors *found = result.factors;
            const size_t bytes = (size_t)ordlu_rank(found) * sizeof(int64_t);
            const bool mirrors =
                memcmp(ordlu_independent_rows(found), ordlu_independent_columns(found), bytes) == 0;
            assert_true(!ordlu_certain(found) || (mirrors && (k > 0 || ordlu_rank(found) == 4)));
            if (k == 2) {
                assert_true(ordlu_certain(found) && ordlu_rank(found) == 2);
                assert_near(ordlu_dropped(found), 64 * t / (1 + t), 1e-9);
            }
            free_outcome(result);
            free_spread(s);
        }
    }
    for (int k = 0; k < COUNT_OF(inputs); k++)
        free_matrix(inputs[k]);
}

ENGINE_TEST(workspace_grows_with_the_order_and_not_its_square) {
    enum { BLOCK = 16, WORDS_PER_LINE = 6 * BLOCK + 100 };
    const int order = 400;
    const test_grid *g = grid_of_round(0);
    const matrix a = identity_times(order, order, 1);
    *at(a, 0, 0) = 0;
    spread s = spread_matrix(g, a, (placing){.block = BLOCK});
    ordlu_factors *factors = NULL;
    watch_allocations(FAIL_NO_ALLOCATION);
    assert_int_equal(PARALLEL(factor)(order, order, s.local.data, 1, 1, s.desc, NULL, &factors),
                     ORDLU_OK);
    ordlu_free(factors);
    assert_int_equal(seen_allocations().held_bytes, 0);
    assert_at_most((double)seen_allocations().peak_bytes,
                   (double)order * WORDS_PER_LINE * sizeof(scalar));
    free_spread(s);
    free_matrix(a);
}
