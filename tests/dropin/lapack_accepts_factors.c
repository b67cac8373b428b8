/* LAPACK's own ?getrs, ?getri and ?gecon on the output of ordlu_?getrf, and its ?sytrs or ?hetrs on
 * that of ordlu_?ldl. */
#include "support/matrices.h"

#define LAPACK(name) PASTE(SCALAR_PREFIX, name, _)

typedef void getrs_routine(const char *trans, const ordlu_int *n, const ordlu_int *nrhs,
                           const scalar *a, const ordlu_int *lda, const ordlu_int *ipiv, scalar *b,
                           const ordlu_int *ldb, ordlu_int *info, size_t);
typedef void getri_routine(const ordlu_int *n, scalar *a, const ordlu_int *lda,
                           const ordlu_int *ipiv, scalar *work, const ordlu_int *lwork,
                           ordlu_int *info);
/* The second workspace holds integers for real types and reals for complex ones. */
typedef void gecon_routine(const char *norm, const ordlu_int *n, const scalar *a,
                           const ordlu_int *lda, const real *anorm, real *rcond, scalar *work,
                           void *second_work, ordlu_int *info, size_t);
#if IS_COMPLEX
#define HERMITIAN_SOLVE LAPACK(hetrs)
#else
#define HERMITIAN_SOLVE LAPACK(sytrs)
#endif
getrs_routine LAPACK(getrs), HERMITIAN_SOLVE;
getri_routine LAPACK(getri);
gecon_routine LAPACK(gecon);

enum { LARGEST = 150 };
static const ordlu_int sizes[] = {1, 2, 7, 33, LARGEST};
static const double tolerance = 200 * UNIT_ROUNDOFF;

typedef struct {
    ordlu_int n, ldlu, info, ipiv[LARGEST];
    matrix lu;
} factored;

static factored factor(matrix a) {
    factored f = {.n = a.rows, .lu = clone_matrix(a, ORDLU_COL_MAJOR, 3)};
    f.ldlu = f.lu.stride;
    f.info = TYPED(getrf)(ORDLU_COL_MAJOR, f.n, f.n, f.lu.data, f.ldlu, f.ipiv);
    return f;
}

static void solve(const factored *f, const char *trans, matrix b) {
    const ordlu_int nrhs = b.cols, ldb = b.stride;
    ordlu_int info = -1;
    LAPACK(getrs)(trans, &f->n, &nrhs, f->lu.data, &f->ldlu, f->ipiv, b.data, &ldb, &info, 1);
    assert_int_equal(info, 0);
}

static ordlu_int invert(factored *f) {
    scalar work[LARGEST];
    ordlu_int info = -1;
    LAPACK(getri)(&f->n, f->lu.data, &f->ldlu, f->ipiv, work, &f->n, &info);
    return info;
}

static real one_norm(matrix a) {
    real largest = 0;
    for (int64_t j = 0; j < a.cols; j++) {
        real sum = 0;
        for (int64_t i = 0; i < a.rows; i++)
            sum += magnitude(*at(a, i, j));
        largest = sum <= largest ? largest : sum;
    }
    return largest;
}

static matrix identity(int64_t n) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, n, n, 0);
    for (int64_t i = 0; i < n; i++)
        *at(a, i, i) = 1;
    return a;
}

TEST(getrs_solves_plain_and_transposed_systems) {
    generator random = {1};
    for (int k = 0; k < COUNT_OF(sizes); k++) {
        const matrix a = dominant_matrix(&random, sizes[k], sizes[k]);
        const matrix x = random_matrix(&random, sizes[k], 3);
        const factored f = factor(a);
        assert_int_equal(f.info, 0);
        for (int transpose = 0; transpose < 2; transpose++) {
            const matrix b = product(transpose ? transposed(a) : a, x);
            solve(&f, transpose ? "T" : "N", b);
            assert_at_most(relative_distance(b, x), tolerance);
            free_matrix(b);
        }
        free_matrix(f.lu);
        free_matrix(x);
        free_matrix(a);
    }
}

TEST(getri_inverts_and_gecon_estimates_the_condition) {
    generator random = {2};
    for (int k = 0; k < COUNT_OF(sizes); k++) {
        const matrix a = dominant_matrix(&random, sizes[k], sizes[k]), one = identity(sizes[k]);
        factored f = factor(a);
        const real norm = one_norm(a);
        real estimate = NAN;
        scalar work[4 * LARGEST];
        double second_work[2 * LARGEST];
        ordlu_int info = -1;
        LAPACK(gecon)("1", &f.n, f.lu.data, &f.ldlu, &norm, &estimate, work, second_work, &info, 1);
        assert_int_equal(info, 0);

        assert_int_equal(invert(&f), 0);
        assert_at_most(product_distance(a, f.lu, one), tolerance);

        /* ?gecon bounds the norm of the inverse from below, in practice within a factor of 3. */
        const double reciprocal_condition = 1 / (norm * one_norm(f.lu));
        assert_at_most(reciprocal_condition, estimate * (1 + tolerance));
        assert_at_most(estimate, 3 * reciprocal_condition);
        free_matrix(f.lu);
        free_matrix(one);
        free_matrix(a);
    }
}

TEST(getri_sees_the_zero_pivot_of_a_singular_matrix) {
    const matrix a = matrix_of(3, 3, (double[]){1, 2, 3, 2, 4, 7, 3, 6, 11});
    factored f = factor(a);
    assert_int_equal(f.info, 2);
    assert_int_equal(invert(&f), 2);
    free_matrix(f.lu);
    free_matrix(a);
}

/* Some triangular solves skip zeros of B, so unit vectors are the hard case. */
TEST(getrs_after_a_refusal_gives_only_nan) {
    for (int k = 1; k < COUNT_OF(sizes); k++) {
        const int64_t n = sizes[k], places[] = {0, (n - 1) / 2, n - 2};
        for (int p = 0; p < COUNT_OF(places); p++) {
            const matrix a = identity(n), swap = block(a, places[p], places[p], 2, 2);
            *at(swap, 0, 0) = *at(swap, 1, 1) = 0;
            *at(swap, 0, 1) = *at(swap, 1, 0) = 1;
            const factored f = factor(a);
            assert_int_equal(f.info, n + places[p] + 1);
            for (const char *trans = "NTC"; *trans; trans++) {
                const matrix b = identity(n);
                solve(&f, trans, b);
                assert_true(all_nan(b));
                free_matrix(b);
            }
            free_matrix(f.lu);
            free_matrix(a);
        }
    }
}

TEST(sytrs_or_hetrs_solves_an_indefinite_system) {
    generator random = {5};
    for (int k = 0; k < COUNT_OF(sizes); k++) {
        const ordlu_int n = sizes[k], nrhs = 2;
        const matrix a = dominant_matrix(&random, n, n), x = random_matrix(&random, n, nrhs);
        for (int64_t j = 0; j < n; j++) {
            *at(a, j, j) = (j % 3 == 1 ? -1 : 1) * magnitude(*at(a, j, j));
            for (int64_t i = 0; i < j; i++)
                *at(a, i, j) = conjugate(*at(a, j, i));
        }
        const matrix b = product(a, x);
        ordlu_int ipiv[LARGEST], info = -1;
        ordlu_inertia inertia;
        assert_int_equal(TYPED(ldl)(ORDLU_COL_MAJOR, n, a.data, n, ipiv, &inertia), 0);
        assert_int_equal(inertia.negative, (n + 1) / 3);
        assert_int_equal(inertia.positive, n - (n + 1) / 3);
        HERMITIAN_SOLVE("L", &n, &nrhs, a.data, &n, ipiv, b.data, &n, &info, 1);
        assert_int_equal(info, 0);
        assert_at_most(relative_distance(b, x), tolerance);
        free_matrix(a);
        free_matrix(x);
        free_matrix(b);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(getrs_solves_plain_and_transposed_systems),
        cmocka_unit_test(getri_inverts_and_gecon_estimates_the_condition),
        cmocka_unit_test(getri_sees_the_zero_pivot_of_a_singular_matrix),
        cmocka_unit_test(sytrs_or_hetrs_solves_an_indefinite_system),
        cmocka_unit_test(getrs_after_a_refusal_gives_only_nan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
