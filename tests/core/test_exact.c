/* The exact zero test, where floating point or an unlucky prime would mislead. */
#include "verify.h"

/* The largest primes that the library may draw. */
static void find_primes(int32_t *primes, int count) {
    for (int32_t candidate = (1 << 23) - 3; count > 0; candidate -= 4) {
        int32_t divisor = 3;
        while (divisor * divisor <= candidate && candidate % divisor != 0)
            divisor += 2;
        if (divisor * divisor > candidate)
            primes[--count] = candidate;
    }
}

static ordlu_options exact_options(void) {
    return options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_EXACT);
}

/* Consumes `a`. */
static void verify_with_primes(matrix a, int64_t rank, const int32_t *primes) {
    const problem p = exact_problem(a);
    assert_int_equal(p.rank, rank);
    FOR_EACH_PATH(1 + a.cols / 4, 5, 2) {
        ordlu_tuning.primes = primes;
        assert_true(verify_analyze(&p, exact_options()));
    }
    free_problem(p);
}

ENGINE_TEST(exact_pivot_is_a_multiple_of_the_first_prime) {
    int32_t primes[2] = {0};
    find_primes(primes, 1);
    const double p = primes[0];
    /* Modulo p: a lower rank, an LU that is lost, one that is gained, and nothing at all. */
    const double cases[][4] = {{1, 1, 1, p + 1}, {p, 1, 1, 1}, {0, 1, p, 0}, {p, p, p, -p}};
    for (int c = 0; c < COUNT_OF(cases); c++)
        verify_with_primes(matrix_of(2, 2, cases[c]), 2, primes);
}

ENGINE_TEST(exact_each_prime_loses_another_pivot) {
    int32_t primes[7] = {0};
    find_primes(primes, 6);
    const matrix a = random_planted_matrix(random, 40, 36, 30, PIVOTS_DIAGONAL, ENTRIES_INTEGER);
    const matrix bordered = new_matrix(ORDLU_COL_MAJOR, 46, 42, 0);
    TYPED(copy)(a, block(bordered, 3, 3, 40, 36));
    for (int k = 0; k < 3; k++) {
        *at(bordered, k, k) = (real)primes[k];
        *at(bordered, 43 + k, 39 + k) = (real)primes[3 + k];
    }
    free_matrix(a);
    verify_with_primes(bordered, 36, primes);
}

/* Its third pivot is the product of the three primes. The border keeps the rank from being full. */
static matrix hidden_from(const int32_t primes[3], int64_t border) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, 3 + border, 3 + border, 0);
    *at(a, 0, 0) = *at(a, 1, 1) = 1;
    for (int k = 0; k < 3; k++)
        *at(a, k, (k + 2) % 3) = (real)primes[k];
    return a;
}

ENGINE_TEST(exact_outvotes_unlucky_primes) {
    int32_t p[4];
    find_primes(p, 4);
    const int32_t draws[][5] = {
        {p[0], p[1]}, {p[0], p[1], p[3], p[2]}, {p[0], p[3], p[1], p[2]}, {p[3], p[0], p[1], p[2]}};
    for (int d = 0; d < COUNT_OF(draws); d++)
        for (int64_t border = 0; border < 2; border++)
            verify_with_primes(hidden_from(p, border), 3, draws[d]);
}

/* The Monte Carlo failure itself. It also shows that the tests above do choose the primes. */
ENGINE_TEST(exact_stops_when_three_primes_agree) {
    int32_t primes[4] = {0};
    find_primes(primes, 3);
    const matrix a = hidden_from(primes, 0);
    ordlu_tuning.primes = primes;
    const outcome result = run_analyze(a, exact_options());
    assert_int_equal(ordlu_rank(result.factors), 2);
    free_outcome(result);
    free_matrix(a);
}

#if IS_COMPLEX
/* The prime is (x + iy)(x - iy), and one of the two factors has the residue 0. */
ENGINE_TEST(exact_pivot_is_a_gaussian_factor_of_the_prime) {
    int32_t primes[2] = {0};
    find_primes(primes, 1);
    double x = 1;
    while (fmod(sqrt(primes[0] - x * x), 1) != 0)
        x++;
    for (int sign = -1; sign <= 1; sign += 2) {
        const matrix a = identity_times(3, 3, 1);
        *at(a, 1, 1) = make_scalar((real)x, (real)(sign * sqrt(primes[0] - x * x)));
        verify_with_primes(a, 3, primes);
    }
}

ENGINE_TEST(exact_knows_that_i_squared_is_minus_one) {
    for (int sign = -1; sign <= 1; sign += 2) {
        const matrix a = identity_times(2, 2, 1);
        *at(a, 0, 1) = make_scalar(0, 1);
        *at(a, 1, 0) = make_scalar(0, (real)sign);
        verify_with_primes(a, sign < 0 ? 1 : 2, NULL);
    }
}
#endif

ENGINE_TEST(exact_reads_every_bit) {
    const double least = (double)REAL_MIN * 2 * UNIT_ROUNDOFF, odd = 1 + 2 * (double)UNIT_ROUNDOFF;
    const double singular[][4] = {{least, 1, least * REAL_MAX, REAL_MAX},
                                  {odd, -odd, 2 * odd, -2 * odd},
                                  {3 * least, 3, 5 * least, 5},
                                  {-0.0, 1, 0.0, 1}};
    const double regular[][4] = {{least, 0, 0, least},
                                 {1, 1, 1, odd},
                                 {3, 1, 1, 1.0 / 3},
                                 {REAL_MAX, least, REAL_MAX, 2 * least}};
    for (int c = 0; c < 4; c++) {
        verify_with_primes(matrix_of(2, 2, singular[c]), 1, NULL);
        verify_with_primes(matrix_of(2, 2, regular[c]), 2, NULL);
    }
}

ENGINE_TEST(exact_with_extreme_exponents) {
    for (int64_t n = 5; n <= 65; n += 10) {
        const problem p = random_problem(random, n, n, n - n / 4, PIVOTS_ANYWHERE, ENTRIES_INTEGER);
        scale_lines_at_random(random, p.a, IS_DOUBLE ? 505 : 58);
        use_random_settings(random, n);
        assert_true(verify_analyze(&p, exact_options()));
        free_problem(p);
    }
}

/* The stored values of a rounded product have full rank. */
ENGINE_TEST(exact_takes_rounding_errors_as_data) {
    const matrix a = random_planted_matrix(random, 30, 30, 10, PIVOTS_LEADING, ENTRIES_ROUNDED);
    verify_with_primes(a, 30, NULL);
}

static matrix random_integers(generator *random, int64_t rows, int64_t cols) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, rows, cols, 0);
    for (int64_t k = 0; k < PARTS * rows * cols; k++)
        ((real *)a.data)[k] = (real)random_between(random, -100, 100);
    return a;
}

/* Residues of full size in long sums, where one rounding would raise the rank. */
ENGINE_TEST(exact_on_a_dense_product) {
    const int64_t m = 340, n = 330, rank = 300;
    const matrix x = random_integers(random, m, rank), y = random_integers(random, rank, n);
    problem p = random_problem(random, m, n, rank, PIVOTS_LEADING, ENTRIES_INTEGER);
    free_matrix(p.a);
    p.a = product(x, y);
    const block_sizes blockings[] = {{0}, {37, 90, 74}, {310, 200, 310}};
    for (int b = 0; b < COUNT_OF(blockings); b++) {
        use_random_settings(random, m);
        use_blocking(blockings[b]);
        assert_true(verify_analyze(&p, exact_options()));
    }
    free_matrix(x);
    free_matrix(y);
    free_problem(p);
}

/* Floating point loses the pivots of products of sparse 0/1 triangles at about this size. */
ENGINE_TEST(exact_on_a_large_product_of_triangles) {
    const matrix l = sparse_triangle(random, 300, 300, false);
    const problem p =
        exact_problem(product_of_triangles(l, sparse_triangle(random, 300, 300, false)));
    use_threads(2);
    assert_int_equal(expected_witness(&p, ORDLU_FORM_GENERAL).k, 0);
    assert_true(verify_analyze(&p, exact_options()));
    free_problem(p);
}

/* The second pivot is 1/3 less its rounded value, which floating point computes as 0. */
ENGINE_TEST(exact_factors_survive_a_pivot_that_rounds_to_zero) {
    const problem p =
        exact_problem(matrix_of(3, 3, (const double[]){3, 1, 1, 1, 1.0 / 3, 1, 1, 1, 1}));
    FOR_EACH_PATH(1, 1, 1) {
        assert_true(verify_factor(&p, exact_options()));
    }
    free_problem(p);
}
