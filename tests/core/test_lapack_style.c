/* What ordlu_?getrfnp, ?getrf and ?getrfnpi add to the planted sweeps. */
#include "verify.h"

ENGINE_TEST(lapack_info_values) {
    static const struct {
        int64_t rows, cols;
        double values[9];
        int64_t info;
    } cases[] = {
        {1, 1, {0}, 1},
        {2, 2, {1, 2, 3, 4}, 0},
        {2, 2, {1, 2, 2, 4}, 2},
        {2, 2, {0, 1, 0, 1}, 1},
        {2, 2, {0, 1, 1, 0}, 2 + 1},
        {2, 3, {1, 1, 0, 1, 1, 1}, 2},
        {3, 2, {1, 1, 1, 1, 0, 1}, 2 + 2},
        {3, 3, {0, 0, 0, 0, 0, 1, 0, 1, 0}, 3 + 2},
    };
    for (int c = 0; c < COUNT_OF(cases); c++) {
        const problem p = exact_problem(matrix_of(cases[c].rows, cases[c].cols, cases[c].values));
        assert_int_equal(expected_info(&p), cases[c].info);
        FOR_EACH_PATH(1, 1, 1) {
            verify_getrfnp(&p);
        }
        free_problem(p);
    }
}

ENGINE_TEST(lapack_getrf_sets_the_identity_as_pivots) {
    for (int64_t n = 0; n <= 60; n += 1 + n / 5) {
        const int64_t m = random_between(random, 0, 2 * n + 1), most = min64(m, n);
        const problem p = random_problem(random, m, n, most - most % 2,
                                         (pivot_pattern)(n % PIVOT_PATTERN_COUNT), ENTRIES_INTEGER);
        use_random_settings(random, max64(m, n));
        const matrix a = laid_out(p.a);
        ordlu_int *ipiv = allocate(most + 1, sizeof *ipiv);
        assert_int_equal(getrf(a, ipiv), expected_info(&p));
        verify_packed(&p, ORDLU_FORM_UNIT_LOWER, a);
        for (int64_t k = 0; k <= most; k++)
            assert_int_equal(ipiv[k], k < most ? k + 1 : 0);
        free(ipiv);
        free_matrix(a);
        free_problem(p);
    }
}

ENGINE_TEST(lapack_names_the_bad_argument) {
    static const struct {
        int layout;
        ordlu_int m, n, lda;
        bool has_data;
        int bad;
    } cases[] = {
        {7, 3, 2, 3, true, 1},
        {7, -1, -1, 0, false, 1},
        {ORDLU_COL_MAJOR, -1, 2, 3, true, 2},
        {ORDLU_ROW_MAJOR, 3, -1, 3, true, 3},
        {ORDLU_COL_MAJOR, 3, 2, 3, false, 4},
        {ORDLU_COL_MAJOR, 3, 2, 2, true, 5},
        {ORDLU_ROW_MAJOR, 2, 3, 2, true, 5},
        {ORDLU_COL_MAJOR, 0, 0, 0, true, 5},
    };
    const matrix original = dominant_matrix(random, 3, 2), a = laid_out(original);
    ordlu_int ipiv[2];
    for (int c = 0; c < COUNT_OF(cases); c++) {
        const int layout = cases[c].layout, bad = cases[c].bad;
        const ordlu_int m = cases[c].m, n = cases[c].n, lda = cases[c].lda;
        scalar *data = cases[c].has_data ? a.data : NULL;
        assert_int_equal(TYPED(getrfnp)(layout, m, n, data, lda), -bad);
        assert_int_equal(TYPED(getrf)(layout, m, n, data, lda, ipiv), -bad);
        assert_int_equal(TYPED(getrfnpi)(layout, m, n, 0, data, lda), -bad - (bad > 3));
    }
    assert_int_equal(getrf(a, NULL), -6);
    assert_int_equal(getrfnpi(a, -1), -4);
    assert_int_equal(getrfnpi(a, 3), -4);
    assert_true(same_bits(a, original));
    assert_int_equal(TYPED(getrf)(ORDLU_COL_MAJOR, 0, 5, NULL, 1, NULL), 0);
    free_matrix(original);
    free_matrix(a);
}

/* A NaN reaches all that lies past the next pivot that it meets, and no earlier column. */
ENGINE_TEST(lapack_lets_nan_and_inf_propagate) {
    for (int64_t n = 1; n <= 150; n += 1 + n / 6)
        for (int is_nan = 0; is_nan < 2; is_nan++) {
            const int64_t i = random_between(random, 0, n - 1);
            const int64_t j = n % 3 ? random_between(random, 0, n - 1) : i;
            const matrix original = dominant_matrix(random, n, n);
            *at(original, i, j) = is_nan ? NAN : INFINITY;
            use_random_settings(random, n);
            const matrix a = laid_out(original);
            assert_int_equal(getrfnp(a), 0);
            assert_false(is_finite(*at(a, i, j)));
            assert_true(all_finite(column_range(a, 0, j)));
            const int64_t past = max64(i, j) + 1;
            assert_true(!is_nan || all_nan(block(a, past, past, n - past, n - past)));
            free_matrix(original);
            free_matrix(a);
        }
}

ENGINE_TEST(lapack_lets_overflow_propagate) {
    const matrix original = matrix_of(2, 2, (const double[]){1, REAL_MAX, 4, 1});
    FOR_EACH_PATH(1, 1, 1) {
        const matrix a = laid_out(original);
        assert_int_equal(getrfnp(a), 0);
        assert_true(*at(a, 1, 0) == 4 && real_part(*at(a, 1, 1)) == -INFINITY);
        free_matrix(a);
    }
    free_matrix(original);
}

/* A = [L1 0; L2 I] [U1 U2; 0 S] */
static double partial_residual(matrix packed, int64_t nfact, matrix a) {
    const matrix l = identity_times(a.rows, a.rows, 1),
                 u = clone_matrix(packed, ORDLU_COL_MAJOR, 0);
    for (int64_t j = 0; j < nfact; j++)
        for (int64_t i = j + 1; i < a.rows; i++) {
            *at(l, i, j) = *at(packed, i, j);
            *at(u, i, j) = 0;
        }
    const double residual = product_distance(l, u, a);
    free_matrix(l);
    free_matrix(u);
    return residual;
}

/* The first nfact columns decide the outcome, and get the factors that they would get alone. */
static void verify_partial(const problem *p, int64_t nfact) {
    problem leading = exact_problem(laid_out(column_range(p->a, 0, nfact)));
    leading.exact = p->exact;
    const int64_t witness = expected_witness(&leading, ORDLU_FORM_UNIT_LOWER).k;
    const matrix a = laid_out(p->a);
    latest_case = (test_case){"getrfnpi", a.rows, a.cols, p->rank, ORDLU_FORM_UNIT_LOWER, 1};
    assert_int_equal(getrfnpi(a, nfact),
                     witness ? min64(a.rows, a.cols) + witness : expected_info(&leading));
    if (witness) {
        assert_true(all_nan(a));
    } else {
        verify_packed(&leading, ORDLU_FORM_UNIT_LOWER, column_range(a, 0, nfact));
        assert_at_most(partial_residual(a, nfact, p->a), p->exact ? 0 : 32 * UNIT_ROUNDOFF);
    }
    free_matrix(a);
    free_problem(leading);
}

ENGINE_TEST(lapack_partial_leaves_the_schur_complement) {
    const int64_t shapes[][2] = {{9, 9}, {32, 32}, {41, 27}, {27, 41}, {150, 140}};
    for (int s = 0; s < COUNT_OF(shapes); s++) {
        const int64_t m = shapes[s][0], n = shapes[s][1], most = min64(m, n);
        const problem p = random_problem(random, m, n, most, PIVOTS_LEADING, ENTRIES_ROUNDED);
        for (int64_t nfact = 0; nfact <= most; nfact += most > 100 ? 35 : 1) {
            use_random_settings(random, max64(m, n));
            if (nfact % 2)
                use_blocking((block_sizes){0});
            verify_partial(&p, nfact);
        }
        free_problem(p);
    }
}

ENGINE_TEST(lapack_partial_with_singular_leading_parts) {
    const pivot_pattern patterns[] = {PIVOTS_UPPER, PIVOTS_DIAGONAL, PIVOTS_UPPER, PIVOTS_RISING};
    for (int trial = 0; trial < 300; trial++) {
        const int64_t m = random_between(random, 1, 10 + trial / 6);
        const int64_t n = random_between(random, 1, 10 + trial / 6), most = min64(m, n);
        const problem p = random_problem(random, m, n, random_between(random, most / 2, most),
                                         patterns[trial % 4], ENTRIES_INTEGER);
        use_random_settings(random, max64(m, n));
        verify_partial(&p, random_between(random, 0, most));
        free_problem(p);
    }
}
