/* Symmetry and zeros save work, and change no answer. */
#include "verify.h"

/* L D L' in small integers, which is exact. A share of D is 0, and so is that of the entries of L.
 */
static matrix integer_hermitian(generator *random, int64_t n, double dependent, bool definite) {
    const matrix l = new_matrix(ORDLU_COL_MAJOR, n, n, 0), u = new_matrix(ORDLU_COL_MAJOR, n, n, 0);
    const int64_t reach = random_chance(random, 0.5) ? n : random_between(random, 1, n);
    for (int64_t j = 0; j < n; j++) {
        const real sign = definite || random_chance(random, 0.5) ? 1 : -1;
        const real d =
            random_chance(random, dependent) ? 0 : sign * (real)random_between(random, 1, 2);
        for (int64_t i = j; i < min64(n, j + reach + 1); i++) {
            const scalar unit = random_chance(random, 0.5) ? -1 : make_scalar(!IS_COMPLEX, 1);
            *at(l, i, j) = i == j ? 1 : random_chance(random, 1.0 / (double)(reach + 1)) ? unit : 0;
            *at(u, j, i) = d * conjugate(*at(l, i, j));
        }
    }
    const matrix a = product(l, u);
    free_matrix(l);
    free_matrix(u);
    return a;
}

static int64_t random_order(generator *random, int trial) {
    return random_between(random, 1, trial % 16 == 0 ? 200 : 50);
}

static void verify_every_call(generator *random, matrix a) {
    const problem p = exact_problem(a);
    use_random_settings(random, a.rows);
    verify_getrfnp(&p);
    FOR_EACH_FORM(form) {
        verify_factor(&p,
                      options_for(form, (ordlu_zero)random_between(random, 0, ORDLU_ZERO_EXACT)));
    }
    free_problem(p);
}

ENGINE_TEST(structure_hermitian_with_dependent_lines_anywhere) {
    for (int trial = 0; trial < 160; trial++)
        verify_every_call(random, integer_hermitian(random, random_order(random, trial),
                                                    trial % 3 * 0.2, trial % 2));
}

/* An entry and its mirror image, between two dependent lines, take the pivots off the diagonal. */
static matrix with_crossing(generator *random, int64_t n) {
    const matrix a = integer_hermitian(random, n, 0.1, false);
    const int64_t j = random_between(random, 0, n - 2), i = random_between(random, j + 1, n - 1);
    for (int64_t k = 0; k < n; k++)
        *at(a, k, j) = *at(a, j, k) = *at(a, k, i) = *at(a, i, k) = 0;
    *at(a, i, j) = make_scalar(!IS_COMPLEX, 1);
    *at(a, j, i) = conjugate(*at(a, i, j));
    return a;
}

/* The lines that were cleared leave fractions, so only the verdict and the product are checked. */
ENGINE_TEST(structure_hermitian_whose_pivots_leave_the_diagonal) {
    for (int trial = 0; trial < 160; trial++) {
        const problem p = exact_problem(with_crossing(random, 1 + random_order(random, trial)));
        use_random_settings(random, p.a.rows);
        verify_factor(&p, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_EXACT));
        if (p.exact)
            verify_factor(&p, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_STRICT));
        free_problem(p);
    }
}

static void make_hermitian(matrix a) {
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = j; i < a.rows; i++)
            *at(a, j, i) = i == j ? real_part(*at(a, i, j)) : conjugate(*at(a, i, j));
}

/* Frees `a`, whose pivots are its diagonal. */
static void verify_dominant(matrix a) {
    const int64_t order = min64(a.rows, a.cols);
    const problem p = {.a = a, .rank = order, .pivots = allocate(order, sizeof(ordlu_pivot))};
    for (int64_t t = 0; t < order; t++)
        p.pivots[t] = (ordlu_pivot){t, t};
    verify_getrfnp(&p);
    assert_true(verify_factor(&p, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO)));
    free(p.pivots);
    free_matrix(a);
}

ENGINE_TEST(structure_one_entry_anywhere_breaks_the_symmetry) {
    for (int trial = 0; trial < 120; trial++) {
        const int64_t n =
            trial % 20 == 0 ? random_between(random, 330, 420) : random_between(random, 2, 150);
        const matrix a = dominant_matrix(random, n, n);
        make_hermitian(a);
        const int64_t i = trial % 4 ? random_between(random, 0, n - 1) : n - 1;
        if (trial % 3)
            *at(a, i, random_between(random, 0, n - 1)) +=
                make_scalar(!IS_COMPLEX, 1) * (real)n / 8;
        use_random_settings(random, n);
        verify_dominant(a);
    }
}

static bool is_inside(int pattern, int64_t i, int64_t j, int64_t n, int64_t width) {
    const bool patterns[] = {i - j <= width && j - i <= width / 2,
                             llabs(i - j) <= width,
                             i / width == j / width,
                             i == j || max64(i, j) >= n - width,
                             i >= j,
                             i <= j,
                             i == j || ((i / 24) % 3 == 1 && j > i - 4 * width) || j % 50 == 7};
    return patterns[pattern];
}

static matrix with_pattern(matrix a, int pattern, int64_t width) {
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = 0; i < a.rows; i++)
            *at(a, i, j) *= (real)is_inside(pattern, i, j, min64(a.rows, a.cols), width);
    return a;
}

ENGINE_TEST(structure_bands_blocks_arrows_and_triangles) {
    for (int trial = 0; trial < 140; trial++) {
        const int64_t most = trial < 14 ? 600 : 180, n = random_between(random, most / 3, most);
        const int64_t m = trial % 3 ? n : random_between(random, most / 3, most);
        const matrix a =
            with_pattern(dominant_matrix(random, m, n), trial % 7, random_between(random, 1, 40));
        if (trial % 3 == 1)
            make_hermitian(a);
        else if (trial % 2)
            *at(a, random_between(random, 0, m - 1), random_between(random, 0, n - 1)) += 1;
        use_random_settings(random, n);
        verify_dominant(a);
    }
}

/* Blocks with pivots anywhere, along the diagonal and beside it. */
ENGINE_TEST(structure_zeros_around_deferred_rows) {
    for (int trial = 0; trial < 60; trial++) {
        const matrix a = new_matrix(ORDLU_COL_MAJOR, 170, 170, 0);
        for (int64_t i = 0, j = 0; max64(i, j) < 130;) {
            const int64_t m = random_between(random, 1, 40), n = random_between(random, 1, 40);
            const matrix part =
                random_planted_matrix(random, m, n, random_between(random, 0, min64(m, n)),
                                      trial % 2 ? PIVOTS_RISING : PIVOTS_ANYWHERE, ENTRIES_INTEGER);
            TYPED(copy)(part, block(a, i, j, m, n));
            free_matrix(part);
            i += m;
            j += n;
        }
        use_random_settings(random, 100);
        const outcome pivoted = run_factor(a, options_for(ORDLU_FORM_PIVOTED, ORDLU_ZERO_AUTO));
        const problem p = exact_problem(a);
        double residual = NAN;
        const matrix original = laid_out(a);
        TYPED(residual)
        (pivoted.factors, pivoted.packed.data, pivoted.packed.stride, original.data,
         original.stride, &residual);
        assert_at_most(residual, 100 * UNIT_ROUNDOFF);
        assert_int_equal(ordlu_rank(pivoted.factors), p.rank);
        verify_factor(&p, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO));
        verify_getrfnp(&p);
        free_matrix(original);
        free_outcome(pivoted);
        free_problem(p);
    }
}

ENGINE_TEST(structure_hides_no_nan_or_inf) {
    for (int trial = 0; trial < 56; trial++) {
        const int64_t n = random_between(random, 130, 200);
        const int64_t i = random_between(random, 0, n - 1), j = random_between(random, 0, n - 1);
        const matrix a = with_pattern(dominant_matrix(random, n, n), trial % 7, 9);
        if (trial % 4 < 2)
            make_hermitian(a);
        *at(a, i, j) = *at(a, j, i) = trial % 2 ? NAN : INFINITY;
        use_random_settings(random, n);
        const outcome result = run_factor(a, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO));
        assert_error(result, ORDLU_ERROR_NOT_FINITE);
        assert_int_equal(ordlu_last_error()->row, max64(i, j));
        getrfnp(result.packed);
        assert_false(is_finite(*at(result.packed, i, j)) || is_finite(*at(result.packed, j, i)));
        free_outcome(result);
        free_matrix(a);
    }
}

/* The upper triangle holds NaN, which must neither spread nor change. */
static void verify_ldl(const problem *p) {
    const int64_t n = p->a.rows;
    const matrix a = laid_out(p->a), whole = laid_out(p->a);
    for (int64_t j = 0; j < n; j++) {
        TYPED(fill)(block(a, 0, j, j, 1), make_scalar(NAN, 7));
        *at(a, j, j) += make_scalar(0, 3);
    }
    ordlu_int *ipiv = allocate(n, sizeof *ipiv);
    ordlu_inertia inertia = {-1, -1, -1}, expected = {0, 0, n - p->rank};
    const ordlu_int info =
        TYPED(ldl)(layout_of(a), (ordlu_int)n, a.data, (ordlu_int)a.stride, ipiv, &inertia);
    assert_int_equal(info, expected_info(p));
    for (int64_t j = 0; j < n; j++) {
        assert_int_equal(ipiv[j], j + 1);
        for (int64_t i = 0; i < j; i++)
            assert_true(isnan(real_part(*at(a, i, j))) &&
                        imaginary_part(*at(a, i, j)) == 7 * IS_COMPLEX);
        for (int64_t i = j; i < n; i++) {
            *at(whole, j, i) = *at(a, j, j) * conjugate(*at(a, i, j));
            *at(whole, i, j) = *at(a, i, j);
        }
    }
    verify_packed(p, ORDLU_FORM_UNIT_LOWER, whole);
    for (int64_t t = 0; p->exact && t < p->rank; t++)
        *(real_part(*at(p->u, t, p->pivots[t].column)) > 0 ? &expected.positive
                                                           : &expected.negative) += 1;
    if (p->exact && info <= n)
        assert_memory_equal(&inertia, &expected, sizeof inertia);
    free(ipiv);
    free_matrix(a);
    free_matrix(whole);
}

ENGINE_TEST(structure_ldl_keeps_to_the_lower_triangle) {
    for (int trial = 0; trial < 200; trial++) {
        const int64_t n = 1 + random_order(random, trial);
        const problem p =
            exact_problem(trial % 5 == 4 ? with_crossing(random, n)
                                         : integer_hermitian(random, n, trial % 3 * 0.2, false));
        use_random_settings(random, n);
        if (p.exact)
            verify_ldl(&p);
        free_problem(p);
    }
    assert_int_equal(TYPED(ldl)(0, 0, NULL, 1, NULL, NULL), -1);
    assert_int_equal(TYPED(ldl)(ORDLU_COL_MAJOR, -1, NULL, 1, NULL, NULL), -2);
    assert_int_equal(TYPED(ldl)(ORDLU_COL_MAJOR, 1, NULL, 1, NULL, NULL), -3);
    assert_int_equal(TYPED(ldl)(ORDLU_COL_MAJOR, 2, (scalar[4]){0}, 1, NULL, NULL), -4);
    assert_int_equal(TYPED(ldl)(ORDLU_COL_MAJOR, 0, NULL, 1, NULL, NULL), 0);
}

/* Structure decides the cuts, and the number of threads must not. */
ENGINE_TEST(structure_gives_the_same_bits_on_any_threads) {
    for (int kind = 0; kind < 3; kind++) {
        const int64_t n = kind == 0 ? 700 : 450;
        const matrix a = with_pattern(dominant_matrix(random, n, n), 1, kind == 0 ? 170 : n);
        for (int64_t k = 5; kind == 2 && k < n; k += 7)
            for (int64_t i = 0; i < n; i++)
                *at(a, i, k) = *at(a, k, i) = 0;
        if (kind > 0)
            make_hermitian(a);
        use_threads(1);
        const outcome serial = run_factor(a, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO));
        use_threads(3);
        const outcome shared = run_factor(a, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO));
        assert_int_equal(shared.status, ORDLU_OK);
        assert_true(same_bits(serial.packed, shared.packed));
        free_outcome(serial);
        free_outcome(shared);
        free_matrix(a);
    }
}
