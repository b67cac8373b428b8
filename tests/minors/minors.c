/* Determinants and leading minors, against expansion by minors in exact arithmetic. */
#include <stdlib.h>
#include <string.h>

#include "support/allocations.h"
#include "support/planted.h"

enum { LARGEST = 8 };
static const double ACCURACY = IS_DOUBLE ? 1e-11 : 2e-3;

/* Of the leading block. over[set] is the determinant of the first rows in that set of columns. */
static double complex expanded(matrix a, int64_t order) {
    double complex over[1 << LARGEST] = {1};
    for (unsigned set = 1; set < 1U << order; set++) {
        const int row = __builtin_popcount(set) - 1;
        for (int j = 0, later = row; j < order; j++)
            if (set >> j & 1)
                over[set] +=
                    (later-- % 2 ? -1 : 1) * (double complex) * at(a, row, j) * over[set ^ 1U << j];
    }
    return over[(1U << order) - 1];
}

static void assert_polar(scalar sign, double logarithm, double complex expected) {
    if (expected == 0) {
        assert_true(sign == 0 && logarithm == -INFINITY);
        return;
    }
    assert_at_most(cabs(sign - expected / cabs(expected)), IS_COMPLEX ? ACCURACY : 0);
    assert_near(logarithm, log(cabs(expected)), ACCURACY);
}

static void assert_minors(matrix a, const ordlu_factors *f, matrix lu, bool has_minors) {
    scalar signs[LARGEST];
    double logs[LARGEST];
    assert_int_equal(TYPED(log_determinant)(f, lu.data, lu.stride, signs, logs),
                     a.rows == a.cols ? ORDLU_OK : ORDLU_ERROR_ARGUMENT);
    if (a.rows == a.cols)
        assert_polar(signs[0], logs[0], expanded(a, a.rows));
    assert_int_equal(TYPED(log_minors)(f, lu.data, lu.stride, signs, logs),
                     has_minors ? ORDLU_OK : ORDLU_ERROR_ARGUMENT);
    for (int64_t k = 0; has_minors && k < min64(a.rows, a.cols); k++)
        assert_polar(signs[k], logs[k], expanded(a, k + 1));
}

static matrix random_integers(generator *random, int trial) {
    const int64_t m = random_between(random, 0, LARGEST);
    const int64_t n = trial % 3 ? m : random_between(random, 0, LARGEST);
    const int64_t rank = trial % 4 ? min64(m, n) : random_between(random, 0, min64(m, n));
    const pivot_pattern pattern = (pivot_pattern)random_between(random, 0, PIVOT_PATTERN_COUNT - 1);
    return random_planted_matrix(random, m, n, rank, pattern, ENTRIES_INTEGER);
}

TEST(every_form_and_pattern_of_pivots) {
    generator random = {1};
    for (int trial = 0; trial < 1500; trial++) {
        const matrix a = random_integers(&random, trial);
        for (int form = 0; form <= ORDLU_FORM_TWO_SIDED; form++) {
            const int layout = random_chance(&random, 0.5) ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR;
            const matrix lu = clone_matrix(a, layout, 1);
            ordlu_options options = ORDLU_OPTIONS_INIT;
            options.form = (ordlu_form)form;
            ordlu_factors *f;
            scalar sign;
            double logarithm;
            if (TYPED(factor)(layout, a.rows, a.cols, lu.data, lu.stride, &options, &f) == ORDLU_OK)
                assert_minors(a, f, lu, form < ORDLU_FORM_PIVOTED);
            else
                assert_int_equal(TYPED(log_determinant)(f, lu.data, lu.stride, &sign, &logarithm),
                                 ORDLU_NO_LU);
            ordlu_free(f);
            free_matrix(lu);
        }
        free_matrix(a);
    }
}

TEST(bands_with_and_without_an_lu) {
    generator random = {2};
    int without = 0;
    for (int trial = 0; trial < 3000; trial++) {
        const int64_t m = random_between(&random, 0, LARGEST);
        const int64_t n = trial % 4 ? m : random_between(&random, 0, LARGEST);
        const int64_t kl = random_between(&random, 0, 3), ku = random_between(&random, 0, 3);
        const int layout = random_chance(&random, 0.5) ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR;
        const matrix a = new_matrix(layout, m, n, 0), ab = new_matrix(layout, kl + ku + 1, n, 1);
        TYPED(fill)(ab, NAN);
        for (int64_t j = 0; j < n; j++) {
            for (int64_t i = max64(j - ku, 0); i < min64(j + kl + 1, m); i++) {
                const real entry = (real)random_between(&random, -1, 1);
                *at(a, i, j) = *at(ab, ku + i - j, j) =
                    make_scalar(entry, entry * (real)random_between(&random, -1, 1));
            }
        }
        ordlu_options options = ORDLU_OPTIONS_INIT;
        options.form = (ordlu_form)(trial % 3);
        ordlu_factors *f;
        without += TYPED(factor_band)(layout, m, n, kl, ku, ab.data, ab.stride, &options, &f) ==
                   ORDLU_NO_LU;
        assert_minors(a, f, ab, true);
        ordlu_free(f);
        free_matrix(a);
        free_matrix(ab);
    }
    assert_true(without > 300);
}

TEST(products_far_beyond_the_range_and_near_one) {
    enum { N = 300 };
    const real entries[] = {REAL_MAX / 4, REAL_MIN * 4, 1 + 4 * UNIT_ROUNDOFF};
    for (int k = 0; k < COUNT_OF(entries); k++) {
        const matrix a = new_matrix(ORDLU_COL_MAJOR, N, N, 0);
        for (int64_t i = 0; i < N; i++)
            *at(a, i, i) = -entries[k];
        ordlu_factors *f;
        scalar signs[N];
        double logs[N];
        assert_int_equal(TYPED(factor)(ORDLU_COL_MAJOR, N, N, a.data, N, NULL, &f), ORDLU_OK);
        assert_int_equal(TYPED(log_minors)(f, a.data, N, signs, logs), ORDLU_OK);
        for (int i = 0; i < N; i++) {
            assert_true(signs[i] == (i % 2 ? 1 : -1));
            assert_near(logs[i] / ((i + 1) * log(entries[k])), 1, IS_DOUBLE ? 1e-12 : 1e-8);
        }
        ordlu_free(f);
        free_matrix(a);
    }
}

static void assert_refused(ordlu_status status, const char *cause) {
    assert_int_equal(status, ORDLU_ERROR_ARGUMENT);
    assert_non_null(strstr(ordlu_last_error()->message, cause));
}

TEST(errors_name_their_cause_and_leave_the_outputs) {
    scalar a[4] = {1, 2, 3, 4}, sign = 7;
    double logarithm = 7;
    ordlu_options options = ORDLU_OPTIONS_INIT;
    options.form = ORDLU_FORM_PIVOTED;
    ordlu_factors *f, *analysis;
    assert_int_equal(TYPED(analyze)(ORDLU_COL_MAJOR, 2, 2, a, 2, NULL, &analysis), ORDLU_OK);
    assert_int_equal(TYPED(factor)(ORDLU_COL_MAJOR, 2, 2, a, 2, &options, &f), ORDLU_OK);
    assert_refused(TYPED(log_determinant)(NULL, a, 2, &sign, &logarithm), "factors");
    assert_refused(TYPED(log_determinant)(analysis, a, 2, &sign, &logarithm), "analyze");
    assert_refused(TYPED(log_determinant)(f, a, 1, &sign, &logarithm), "ldlu");
    assert_refused(TYPED(log_determinant)(f, a, 2, NULL, &logarithm), "sign");
    assert_refused(TYPED(log_determinant)(f, a, 2, &sign, NULL), "logarithm");
    assert_refused(TYPED(log_minors)(f, a, 2, &sign, &logarithm), "pivoted");
    watch_allocations(0);
    assert_int_equal(TYPED(log_determinant)(f, a, 2, &sign, &logarithm), ORDLU_ERROR_MEMORY);
    assert_true(seen_allocations().failed);
    a[3] = NAN;
    assert_int_equal(TYPED(log_determinant)(f, a, 2, &sign, &logarithm), ORDLU_ERROR_NOT_FINITE);
    assert_true(sign == 7 && logarithm == 7);
    ordlu_free(f);
    ordlu_free(analysis);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_and_pattern_of_pivots),
        cmocka_unit_test(bands_with_and_without_an_lu),
        cmocka_unit_test(products_far_beyond_the_range_and_near_one),
        cmocka_unit_test(errors_name_their_cause_and_leave_the_outputs)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
