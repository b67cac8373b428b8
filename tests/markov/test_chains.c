/* Stationary vectors, against reversible chains and planted classes. */
#include "core/verify.h"

static ordlu_status stationary(matrix p, scalar *probabilities, int64_t *classes) {
    return TYPED(stationary)(layout_of(p), p.rows, p.data, p.stride, probabilities, classes);
}

static int64_t *random_order(generator *random, int64_t n, bool shuffled) {
    int64_t *order = allocate(n, sizeof *order);
    for (int64_t i = 0; i < n; i++) {
        const int64_t other = shuffled ? random_between(random, 0, i) : i;
        order[i] = order[other];
        order[other] = i;
    }
    return order;
}

/* Metropolis rates on a connected graph of `states`, whose weights are powers of two that fall by
 * `span` from the first to the last. Sets the exact probabilities. */
static void plant_class(generator *random, matrix p, const int64_t *states, int64_t count, int span,
                        double density, double *expected) {
    double total = 0;
    for (int64_t i = 0; i < count; i++) {
        total += expected[states[i]] = ldexp(1, (int)(-span * i / count));
        for (int64_t j = 0; j < i; j++) {
            if (j < i - 1 && !random_chance(random, density))
                continue;
            const bool is_weak = span == 0 && 3 * i / count != 3 * j / count;
            const double flow = (real)(1.5 + random_uniform(random)) * (is_weak ? 0x1p-57 : 1);
            *at(p, states[i], states[j]) = (real)flow;
            *at(p, states[j], states[i]) =
                (real)(flow * (expected[states[i]] / expected[states[j]]));
        }
    }
    for (int64_t i = 0; i < count; i++)
        expected[states[i]] /= total;
}

static void assert_probabilities(const scalar *found, const double *expected, int64_t n) {
    for (int64_t i = 0; i < n; i++)
        assert_at_most(fabs(found[i] - expected[i]), (IS_DOUBLE ? 1e-13 : 5e-5) * expected[i]);
}

/* Those below the normal range only have to be as small. */
static void assert_normal_probabilities(const scalar *found, const double *expected, int64_t n) {
    for (int64_t i = 0; i < n; i++) {
        if (expected[i] >= REAL_MIN)
            assert_probabilities(found + i, expected + i, 1);
        else
            assert_at_most(fabs(found[i]), 2 * REAL_MIN);
    }
}

ENGINE_TEST(markov_reversible_chains_of_any_span_and_coupling) {
    for (int trial = 0; trial < 120; trial++) {
        const int64_t n = random_between(random, 1, trial % 11 == 0 ? 500 : 80);
        const int spans[] = {0, 20, IS_DOUBLE ? 964 : 110};
        const double densities[] = {0, 3 / (double)n, 1};
        int64_t *states = random_order(random, n, trial % 2);
        use_random_settings(random, n);
        const matrix p = new_matrix(current_settings().layout, n, n, current_settings().padding);
        double *expected = allocate(n, sizeof *expected);
        scalar *found = allocate(n, sizeof *found);
        plant_class(random, p, states, n, spans[trial % 3], densities[trial / 3 % 3], expected);
        for (int64_t i = 0; i < n; i++)
            *at(p, i, i) = i % 2 ? NAN : -1;
        assert_int_equal(stationary(p, found, NULL), ORDLU_OK);
        assert_probabilities(found, expected, n);
        free(found);
        free(expected);
        free(states);
        free_matrix(p);
    }
}

/* Each half of the states falls to the middle by far more than the range of the type. */
ENGINE_TEST(markov_two_wells_across_a_valley_below_the_range) {
    for (int shuffled = 0; shuffled < 2; shuffled++) {
        enum { N = 240 };
        int64_t *states = random_order(random, N, shuffled);
        const matrix p = new_matrix(ORDLU_ROW_MAJOR, N, N, 0);
        for (int64_t i = 0; i + 1 < N; i++) {
            *at(p, states[i], states[i + 1]) = i < N / 2 - 1 ? (real)0x1p-20 : 1;
            *at(p, states[i + 1], states[i]) = i > N / 2 - 1 ? (real)0x1p-20 : 1;
        }
        scalar found[N];
        assert_int_equal(stationary(p, found, NULL), ORDLU_OK);
        assert_at_most(fabs(found[states[0]] - (1 - 0x1p-20) / 2), 100 * UNIT_ROUNDOFF);
        assert_at_most(fabs(found[states[N - 1]] - (1 - 0x1p-20) / 2), 100 * UNIT_ROUNDOFF);
        assert_true(found[states[N / 2]] == 0);
        free(states);
        free_matrix(p);
    }
}

/* Metropolis moves between neighbours on a grid, for the energy h ((x^2 - 1)^2 + y^2) + x. Returns
 * the chain, and sets the probabilities that detailed balance gives. Energies are rounded to whole
 * powers of two, so that the rates are exact. */
static matrix two_wells(double h, const int64_t *states, int64_t side, int layout,
                        double *expected) {
    const int64_t n = side * side;
    const matrix p = new_matrix(layout, n, n, 0);
    int *level = allocate(n, sizeof *level), lowest = INT32_MAX;
    for (int64_t i = 0; i < n; i++) {
        const int64_t row = i / side, column = i % side;
        const double x = 2.6 * row / (side - 1.0) - 1.3, y = 2.6 * column / (side - 1.0) - 1.3;
        level[i] = (int)lround((h * ((x * x - 1) * (x * x - 1) + y * y) + x) / log(2));
        lowest = (int)min64(lowest, level[i]);
    }
    double total = 0;
    for (int64_t i = 0; i < n; i++) {
        total += expected[states[i]] = ldexp(1, lowest - level[i]);
        for (int64_t j = 0; j < n; j++)
            if (llabs(i / side - j / side) + llabs(i % side - j % side) == 1)
                *at(p, states[i], states[j]) =
                    (real)ldexp(0.25, (int)min64(level[i] - level[j], 0));
    }
    for (int64_t i = 0; i < n; i++)
        expected[i] /= total;
    free(level);
    return p;
}

ENGINE_TEST(markov_metastable_wells_at_every_height_of_the_barrier) {
    enum { SIDE = 17, N = SIDE * SIDE };
    for (int trial = 0; trial < 48; trial++) {
        const double h = (IS_DOUBLE ? 40 : 5) * (1 + (trial >> 1));
        int64_t *states = random_order(random, N, trial % 2);
        use_random_settings(random, N);
        double expected[N];
        scalar found[N];
        const matrix p = two_wells(h, states, SIDE, current_settings().layout, expected);
        assert_int_equal(stationary(p, found, NULL), ORDLU_OK);
        assert_normal_probabilities(found, expected, N);
        free(states);
        free_matrix(p);
    }
}

/* Each state has a level, and each edge a barrier above both its ends that a rate can just express.
 * Paths, and the rates out of one state, then span far more than the range of double. */
ENGINE_TEST(markov_rugged_landscapes_beyond_every_range) {
    enum { MOST = 90, HIGHEST = IS_DOUBLE ? 1020 : 124 };
    for (int trial = 0; trial < 600; trial++) {
        const int64_t n = random_between(random, 2, trial % 3 ? 12 : MOST);
        const int top = trial % 2 ? HIGHEST : 0, step = (int)random_between(random, 1, HIGHEST);
        int64_t *states = random_order(random, n, true), level[MOST] = {0};
        const matrix p = new_matrix(trial % 4 < 2 ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR, n, n, 0);
        for (int64_t i = 1; i < n; i++) {
            /* The second half comes down the way that the first went up. */
            level[i] =
                2 * i >= n ? level[n - 1 - i] : level[i - 1] + random_between(random, 0, step);
            for (int64_t j = 0; j < i; j++) {
                const int64_t gap = llabs(level[i] - level[j]);
                if (gap > top + HIGHEST || (j < i - 1 && !random_chance(random, 0.3)))
                    continue;
                const int64_t barrier = max64(level[i], level[j]) - top +
                                        random_between(random, 0, top + HIGHEST - gap);
                const real size = (real)(1.5 + random_uniform(random) / 2);
                *at(p, states[i], states[j]) = REAL_MATH(ldexp)(size, (int)(level[i] - barrier));
                *at(p, states[j], states[i]) = REAL_MATH(ldexp)(size, (int)(level[j] - barrier));
            }
        }
        double expected[MOST], total = 0;
        for (int64_t i = 0; i < n; i++)
            total += ldexp(1, (int)-level[i]);
        for (int64_t i = 0; i < n; i++)
            expected[states[i]] = ldexp(1 / total, (int)-level[i]);
        scalar found[MOST];
        assert_int_equal(stationary(p, found, NULL), ORDLU_OK);
        assert_normal_probabilities(found, expected, n);
        free(states);
        free_matrix(p);
    }
}

static int64_t count_allocations(matrix p) {
    scalar *found = allocate(p.rows, sizeof *found);
    watch_allocations(FAIL_NO_ALLOCATION);
    assert_int_equal(stationary(p, found, NULL), ORDLU_OK);
    const int64_t calls = seen_allocations().calls;
    free(found);
    return calls;
}

/* Doing the work again shows as more allocations, any of which may fail. */
ENGINE_TEST(markov_harmless_underflow_is_not_done_again) {
    enum { SIDE = 6, N = SIDE * SIDE };
    const matrix queue = new_matrix(ORDLU_ROW_MAJOR, N, N, 0),
                 walk = new_matrix(ORDLU_ROW_MAJOR, N, N, 0);
    for (int64_t i = 0; i < N; i++) {
        for (int64_t j = 0; j < N; j++) {
            *at(queue, i, j) = j == i + 1 ? (real)0x1p-50 : j == i - 1 ? 1 : 0;
            *at(walk, i, j) = (real)exp(-2.0 * (double)((i - j) * (i - j)));
        }
    }
    assert_int_equal(count_allocations(queue), 2);
    assert_int_equal(count_allocations(walk), 2);

    int64_t *states = random_order(random, N, false);
    double expected[N];
    const matrix wells = two_wells(IS_DOUBLE ? 600 : 70, states, SIDE, ORDLU_COL_MAJOR, expected);
    const int64_t calls = count_allocations(wells);
    assert_true(calls > 2);
    for (int64_t failing = 0; failing < calls; failing++) {
        scalar found[N] = {7};
        watch_allocations(failing);
        assert_int_equal(stationary(wells, found, NULL), ORDLU_ERROR_MEMORY);
        assert_true(seen_allocations().held_bytes == 0 && found[0] == 7);
    }
    free(states);
    free_matrix(queue);
    free_matrix(walk);
    free_matrix(wells);
}

ENGINE_TEST(markov_closed_classes_and_transient_states) {
    for (int trial = 0; trial < 100; trial++) {
        const int64_t n = random_between(random, 1, 70);
        int64_t *states = random_order(random, n, true), *leader = allocate(2 * n, sizeof *leader);
        use_random_settings(random, n);
        const matrix p = new_matrix(current_settings().layout, n, n, 0);
        double expected[70];
        /* Each group may lead into an earlier one, which makes it transient. */
        for (int64_t first = 0, count = 0; first < n; first += count) {
            count = random_between(random, 1, min64(n - first, 9));
            plant_class(random, p, states + first, count, 9, 0.3, expected);
            const bool leaks = first > 0 && random_chance(random, 0.5);
            if (leaks)
                *at(p, states[random_between(random, first, first + count - 1)],
                    states[random_between(random, 0, first - 1)]) = REAL_MIN;
            for (int64_t k = first; k < first + count; k++) {
                leader[states[k]] = leaks ? -1 : first;
                expected[states[k]] *= !leaks;
            }
        }
        scalar found[70];
        int64_t classes[70], *number = leader + n, seen = 0;
        assert_int_equal(stationary(p, found, classes), ORDLU_OK);
        assert_probabilities(found, expected, n);
        for (int64_t i = 0; i < n; i++) {
            if (leader[i] >= 0 && number[leader[i]] == 0)
                number[leader[i]] = ++seen;
            assert_int_equal(classes[i], leader[i] < 0 ? -1 : number[leader[i]] - 1);
        }
        free(leader);
        free(states);
        free_matrix(p);
    }
}

ENGINE_TEST(markov_errors_name_their_cause_and_leave_the_outputs) {
    const real entries[] = {-REAL_MIN, NAN, INFINITY};
    scalar found[3] = {7, 7, 7};
    const matrix p = matrix_of(3, 3, (const double[]){-1, 1, 0, 0, -1, 1, 1, 0, -1});
    for (int k = 0; k < COUNT_OF(entries); k++) {
        *at(p, 2, 1) = entries[k];
        assert_int_equal(stationary(p, found, NULL),
                         k ? ORDLU_ERROR_NOT_FINITE : ORDLU_ERROR_ARGUMENT);
        assert_true(ordlu_last_error()->row == 2 && ordlu_last_error()->column == 1);
    }
    *at(p, 2, 1) = 0;
    assert_int_equal(stationary(p, NULL, NULL), ORDLU_ERROR_ARGUMENT);
    assert_int_equal(TYPED(stationary)(ORDLU_ROW_MAJOR, 3, p.data, 2, found, NULL),
                     ORDLU_ERROR_ARGUMENT);
    assert_int_equal(TYPED(stationary)(ORDLU_ROW_MAJOR, 0, NULL, 1, NULL, NULL), ORDLU_OK);
    for (int failing = 0; failing < 2; failing++) {
        watch_allocations(failing);
        assert_int_equal(stationary(p, found, NULL), ORDLU_ERROR_MEMORY);
        assert_true(seen_allocations().failed);
    }
    assert_true(found[0] == 7 && found[1] == 7 && found[2] == 7);
    free_matrix(p);
}
