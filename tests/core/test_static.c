/* Static pivots: A + diag(added) = LU + [0 0; 0 S]. */
#include "verify.h"

static ordlu_int factor_static(matrix a, int64_t nfact, real floor, scalar *added) {
    return TYPED(getrfnpi_static)(layout_of(a), (ordlu_int)a.rows, (ordlu_int)a.cols,
                                  (ordlu_int)nfact, a.data, (ordlu_int)a.stride, floor, added);
}

/* With L = [L1 0; L2 I] and U = [U1 U2; 0 S]. */
static void assert_identity(matrix a, matrix packed, int64_t nfact, const scalar *added) {
    const matrix l = identity_times(a.rows, a.rows, 1),
                 u = clone_matrix(packed, ORDLU_COL_MAJOR, 0);
    const matrix raised = clone_matrix(a, ORDLU_COL_MAJOR, 0);
    for (int64_t j = 0; j < nfact; j++) {
        *at(raised, j, j) += added[j];
        for (int64_t i = j + 1; i < a.rows; i++) {
            *at(l, i, j) = *at(u, i, j);
            *at(u, i, j) = 0;
        }
    }
    assert_at_most(product_distance(l, u, raised), 200 * UNIT_ROUNDOFF);
    free_matrix(l);
    free_matrix(u);
    free_matrix(raised);
}

/* Every other pivot of a dominant matrix stays far above the floor. */
ENGINE_TEST(static_replaces_the_small_pivots_and_no_others) {
    for (int trial = 0; trial < 150; trial++) {
        const int64_t most = trial % 25 == 0 ? 380 : 90, n = random_between(random, most / 9, most);
        const int64_t m = trial % 2 ? n : random_between(random, most / 9, most);
        const int64_t nfact = trial % 3 ? min64(m, n) : random_between(random, 0, min64(m, n));
        const matrix a = dominant_matrix(random, m, n);
        const real floor = 4;
        for (int64_t k = trial % 4; k < nfact; k += 8)
            *at(a, k, k) = 0;
        for (int64_t j = 0; trial % 4 == 1 && j < n; j++)
            for (int64_t i = j; i < n; i++)
                *at(a, j, i) = i == j ? real_part(*at(a, j, j)) : conjugate(*at(a, i, j));
        use_random_settings(random, n);
        const matrix packed = laid_out(a);
        scalar *added = allocate(nfact + 1, sizeof *added);
        TYPED(fill)(dense(added, nfact + 1, 1, false), NAN);
        assert_int_equal(factor_static(packed, nfact, floor, added), 0);
        assert_identity(a, packed, nfact, added);
        for (int64_t k = 0; k < nfact; k++) {
            const scalar pivot = *at(packed, k, k);
            assert_int_equal(added[k] != 0, k % 8 == trial % 4);
            if (added[k] != 0)
                assert_at_most(fabs(magnitude(pivot) - floor), 16 * UNIT_ROUNDOFF);
            /* What was added points the way of the pivot. */
            assert_at_most(magnitude(added[k] / pivot - magnitude(added[k] / pivot)),
                           16 * UNIT_ROUNDOFF);
        }
        assert_false(is_finite(added[nfact]));
        free(added);
        free_matrix(packed);
        free_matrix(a);
    }
}

ENGINE_TEST(static_keeps_the_sign_of_any_pivot_below_any_floor) {
    const real floors[] = {1, REAL_MIN, REAL_MAX / 2};
    for (int k = 0; k < COUNT_OF(floors); k++)
        FOR_EACH_PATH(2, 2, 2) {
            const real floor = floors[k];
            const scalar given[] = {0, -REAL_MIN / 8, floor, make_scalar(floor / 2, 0), -floor / 4};
            const scalar expected[] = {floor, -floor, floor, floor, -floor};
            const matrix a = new_matrix(current_settings().layout, 5, 5, 0);
            scalar added[5];
            for (int64_t t = 0; t < 5; t++)
                *at(a, t, t) = given[t];
            assert_int_equal(factor_static(a, 5, floor, added), 0);
            for (int64_t t = 0; t < 5; t++)
                assert_true(*at(a, t, t) == expected[t] && added[t] == expected[t] - given[t]);
            free_matrix(a);
        }
}

ENGINE_TEST(static_refuses_a_bad_floor) {
    const real floors[] = {0, -1, NAN, INFINITY, REAL_MIN / 2};
    const matrix a = identity_times(2, 2, 0);
    scalar added[2];
    for (int k = 0; k < COUNT_OF(floors); k++)
        assert_int_equal(factor_static(a, 2, floors[k], added), -7);
    assert_int_equal(factor_static(a, 2, 1, NULL), -8);
    assert_int_equal(factor_static(a, 3, 1, added), -4);
    assert_true(frobenius_norm(a) == 0);
    free_matrix(a);
}
