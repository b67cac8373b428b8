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
