/* Every routine that factors, at every order to 300 on each kind of structure, with the library's
 * own blocks: their sizes change at several orders, and again with the structure. */
#include <string.h>

#include "verify.h"

enum { LARGEST_ORDER = 300 };

typedef enum { DENSE, HERMITIAN, TRIDIAGONAL, BAND, BLOCKS, ARROW, SEMIDEFINITE, KINDS } kind;

static bool holds_entry(kind k, int64_t i, int64_t j, int64_t n) {
    const bool by_kind[KINDS] = {[DENSE] = true,
                                 [HERMITIAN] = true,
                                 [TRIDIAGONAL] = llabs(i - j) <= 1,
                                 [BAND] = i - j <= 40 && j - i <= 9,
                                 [BLOCKS] = i / 21 == j / 21,
                                 [ARROW] = i == j || max64(i, j) >= n - 3,
                                 [SEMIDEFINITE] = llabs(i - j) <= 30 && i % 37 != 5 && j % 37 != 5};
    return by_kind[k];
}

static bool is_hermitian_kind(kind k) {
    return k != DENSE && k != BAND;
}

/* Its pivots are its diagonal by any rule, but for the lines that are zero. */
static matrix matrix_of_order(matrix dominant, kind k, int64_t n, int layout) {
    const matrix a = new_matrix(layout, n, n, 0);
    for (int64_t j = 0; j < n; j++)
        for (int64_t i = 0; i < n; i++) {
            const scalar mirrored =
                i == j ? real_part(*at(dominant, i, i)) : conjugate(*at(dominant, j, i));
            if (holds_entry(k, i, j, n))
                *at(a, i, j) = i <= j && is_hermitian_kind(k) ? mirrored : *at(dominant, i, j);
        }
    return a;
}

/* L (U x) against A x, for a vector of ones. */
static void verify_row_sums(matrix a, matrix lu) {
    scalar ux[LARGEST_ORDER] = {0};
    for (int64_t i = 0; i < a.rows; i++) {
        for (int64_t j = i; j < a.cols; j++)
            ux[i] += *at(lu, i, j);
        scalar miss = ux[i];
        for (int64_t j = 0; j < a.cols; j++)
            miss += (j < i ? *at(lu, i, j) * ux[j] : 0) - *at(a, i, j);
        assert_at_most(magnitude(miss), 200 * UNIT_ROUNDOFF * LARGEST_ORDER);
    }
}

/* The diagonal and the last row of L, which depend on all the rest. */
static void verify_agreement(matrix lu, matrix verified) {
    for (int64_t k = 0, last = lu.rows - 1; k <= last; k++) {
        const double allowed = 200 * UNIT_ROUNDOFF;
        assert_at_most(magnitude(*at(lu, k, k) - *at(verified, k, k)), allowed * LARGEST_ORDER);
        if (k < last)
            assert_at_most(magnitude(*at(lu, last, k) - *at(verified, last, k)), allowed);
    }
}

static matrix refilled(matrix work, matrix a) {
    memcpy(work.data, a.data, (size_t)(a.rows * a.cols) * sizeof(scalar));
    return work;
}

static void verify_rank(outcome result, int64_t rank) {
    assert_int_equal(result.status, ORDLU_OK);
    assert_int_equal(ordlu_rank(result.factors), rank);
    assert_true(ordlu_certain(result.factors));
    ordlu_free(result.factors);
}

static void verify_every_routine(matrix a, kind k) {
    const int layout = layout_of(a);
    const ordlu_int n = (ordlu_int)a.rows, zeros = k == SEMIDEFINITE ? (n + 31) / 37 : 0;
    const ordlu_int info = zeros > 0 ? 6 : 0;
    const matrix lu = new_matrix(layout, n, n, 0), work = new_matrix(layout, n, n, 0);
    ordlu_int ipiv[LARGEST_ORDER];
    assert_int_equal(getrfnp(refilled(lu, a)), info);
    verify_row_sums(a, lu);

    assert_int_equal(getrf(refilled(work, a), ipiv), info);
    verify_agreement(work, lu);
    const ordlu_int half = n / 2;
    assert_int_equal(getrfnpi(refilled(work, a), half), info <= half ? info : 0);
    assert_true(getrfnp(block(work, half, half, n - half, n - half)) >= 0);
    verify_agreement(work, lu);
    scalar added[LARGEST_ORDER];
    refilled(work, a);
    assert_int_equal(TYPED(getrfnpi_static)(layout, n, n, n, work.data, n, UNIT_ROUNDOFF, added),
                     0);
    verify_agreement(work, lu);
    if (is_hermitian_kind(k)) {
        ordlu_inertia inertia;
        assert_int_equal(TYPED(ldl)(layout, n, refilled(work, a).data, n, ipiv, &inertia), info);
        assert_int_equal(inertia.positive, n - zeros);
        assert_int_equal(inertia.zero, zeros);
        verify_agreement(work, lu);
    }

    const ordlu_options lower = options_for(ORDLU_FORM_UNIT_LOWER, ORDLU_ZERO_AUTO);
    verify_rank(factor_in_place(refilled(work, a), lower), n - zeros);
    verify_agreement(work, lu);
    verify_rank(analyze_in_place(a, lower), n - zeros);
    verify_rank(
        factor_in_place(refilled(work, a), options_for(ORDLU_FORM_PIVOTED, ORDLU_ZERO_AUTO)),
        n - zeros);
    if (zeros == 0)
        verify_agreement(work, lu);
    free_matrix(lu);
    free_matrix(work);
}

/* Real double precision has every kind at every order, and the other types one kind at each. */
ENGINE_TEST(orders_up_to_300_in_every_routine_and_structure) {
    const matrix dominant = dominant_matrix(random, LARGEST_ORDER, LARGEST_ORDER);
    for (int64_t n = 1; n <= LARGEST_ORDER; n++)
        for (kind k = DENSE; k < KINDS; k++) {
            if ((IS_COMPLEX || !IS_DOUBLE) && n % KINDS != k)
                continue;
            const int layout = (n + k) % 3 ? ORDLU_COL_MAJOR : ORDLU_ROW_MAJOR;
            const matrix a = matrix_of_order(dominant, k, n, layout);
            latest_case = (test_case){"every routine", n, n, n, (int)k, 0};
            verify_every_routine(a, k);
            free_matrix(a);
        }
    free_matrix(dominant);
}
