/* ordlu_?gbtrsnp, against right-hand sides that were multiplied out from known solutions. */
#include "band_solve/substitute.h"

#include <stdlib.h>

#include "every_set.h"
#include "support/allocations.h"
#include "support/matrices.h"

typedef struct {
    int64_t n, kl, ku;
    matrix ab; /* with NaN in its corners */
    matrix a;  /* L U */
} factored_band;

static scalar small_integer(generator *random) {
    return make_scalar((real)random_between(random, -2, 2), (real)random_between(random, -2, 2));
}

/* With `integers`, every step of the solve is exact, and no reciprocal of a pivot is. */
static factored_band new_band(generator *random, int layout, int64_t n, int64_t kl, int64_t ku,
                              bool integers) {
    const matrix ab = new_matrix(layout, kl + ku + 1, n, random_between(random, 0, 2));
    const matrix l = new_matrix(ORDLU_COL_MAJOR, n, n, 0), u = new_matrix(ORDLU_COL_MAJOR, n, n, 0);
    TYPED(fill)(ab, NAN);
    for (int64_t j = 0; j < n; j++) {
        for (int64_t i = max64(j - ku, 0); i < min64(j + kl + 1, n); i++) {
            scalar entry = integers ? small_integer(random)
                                    : random_scalar(random) / (real)(2 * max64(kl, ku) + 1);
            if (i == j)
                entry += integers ? 49 : 2;
            *at(ab, ku + i - j, j) = *at(i > j ? l : u, i, j) = entry;
        }
        *at(l, j, j) = 1;
    }
    const factored_band made = {n, kl, ku, ab, product(l, u)};
    free_matrix(l);
    free_matrix(u);
    return made;
}

static void free_band(factored_band f) {
    free_matrix(f.ab);
    free_matrix(f.a);
}

static matrix times(matrix a, ordlu_transpose op, matrix x, int layout, int64_t padding) {
    const matrix applied = clone_matrix(op ? transposed(a) : a, ORDLU_COL_MAJOR, 0);
    for (int64_t k = 0; op == ORDLU_CONJUGATE_TRANSPOSE && k < a.rows * a.cols; k++)
        applied.data[k] = conjugate(applied.data[k]);
    const matrix plain = product(applied, x), b = clone_matrix(plain, layout, padding);
    free_matrix(applied);
    free_matrix(plain);
    return b;
}

static ordlu_int solve(factored_band f, ordlu_transpose op, matrix b) {
    return TYPED(gbtrsnp)(layout_of(f.ab), op, f.n, f.kl, f.ku, b.cols, f.ab.data, f.ab.stride,
                          b.data, b.stride);
}

static int random_layout(generator *random) {
    return random_chance(random, 0.5) ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR;
}

static int64_t random_width(generator *random) {
    return random_between(random, 0, random_chance(random, 0.4) ? 5 : 45);
}

TEST(every_width_layout_and_operation) {
    generator random = {1};
    for (int trial = 0; trial < 900; trial++) {
        const int64_t n = random_between(&random, 1, trial % 4 ? 80 : 8);
        const int64_t kl = random_width(&random), ku = random_width(&random);
        const int64_t nrhs = trial % 2 ? 1 : random_between(&random, 2, trial % 10 ? 11 : 85);
        const bool integers = trial % 5 < 2;
        const ordlu_transpose op = (ordlu_transpose)(trial % 3);
        const factored_band f = new_band(&random, random_layout(&random), n, kl, ku, integers);
        const matrix x = random_matrix(&random, n, nrhs);
        for (int64_t k = 0; integers && k < n * nrhs; k++)
            x.data[k] = small_integer(&random);
        const matrix b = times(f.a, op, x, layout_of(f.ab), trial % 7 == 0);
        watch_allocations(FAIL_NO_ALLOCATION);
        assert_int_equal(solve(f, op, b), 0);
        assert_int_equal(seen_allocations().calls, 0);
        assert_at_most(relative_distance(b, x), integers ? 0 : 20 * UNIT_ROUNDOFF);

        const matrix c = times(f.a, (ordlu_transpose)(op != 0), x, random_layout(&random), 0);
        const band lu = band_view(f.ab.row_major, n, n, kl, ku, f.ab.data, f.ab.stride);
        TYPED(band_substitute)(lu, op != 0, c);
        assert_at_most(relative_distance(c, x), integers ? 0 : 20 * UNIT_ROUNDOFF);
        free_matrix(b);
        free_matrix(c);
        free_matrix(x);
        free_band(f);
    }
}

static void scale(matrix a, real factor) {
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = 0; i < a.rows; i++)
            *at(a, i, j) *= factor;
}

TEST(pivots_at_both_ends_of_the_range) {
    generator random = {2};
    const real factors[] = {REAL_MIN / 0x1p20F, REAL_MATH(ldexp)(1, IS_DOUBLE ? 1018 : 122)};
    for (int trial = 0; trial < 120; trial++) {
        const bool is_huge = trial % 2;
        const int64_t n = 50, kl = is_huge ? 0 : random_width(&random),
                      ku = is_huge ? 1 : random_width(&random);
        const ordlu_transpose op = (ordlu_transpose)(trial % 3);
        const factored_band f = new_band(&random, random_layout(&random), n, kl, ku, true);
        const matrix x = new_matrix(ORDLU_COL_MAJOR, n, trial % 5 ? 1 : 17, 0);
        TYPED(fill)(x, 1);
        const matrix b = times(f.a, op, x, layout_of(f.ab), 0);
        scale(row_range(f.ab, 0, ku + 1), factors[is_huge]);
        scale(b, factors[is_huge]);
        assert_int_equal(solve(f, op, b), 0);
        assert_true(same_values(b, x));
        free_matrix(b);
        free_matrix(x);
        free_band(f);
    }
}

TEST(the_first_zero_or_nan_pivot_is_named) {
    generator random = {3};
    for (int trial = 0; trial < 300; trial++) {
        const int64_t n = random_between(&random, 1, 70), first = random_between(&random, 0, n - 1);
        const int64_t kl = random_width(&random), ku = random_width(&random);
        const factored_band f = new_band(&random, random_layout(&random), n, kl, ku, false);
        *at(f.ab, ku, first) = trial % 2 ? 0 : make_scalar(IS_COMPLEX ? 1 : NAN, NAN);
        if (trial % 4 == 0)
            *at(f.ab, ku, random_between(&random, first, n - 1)) = 0;
        const int64_t sides[] = {0, 1, 1, 3, 16};
        const matrix b = new_matrix(layout_of(f.ab), n, sides[trial % 5], 0);
        assert_int_equal(solve(f, (ordlu_transpose)(trial % 3), b), first + 1);
        assert_true(all_nan(b));
        free_matrix(b);
        free_band(f);
    }
}

TEST(a_bad_argument_is_named_by_its_position) {
    enum { C = ORDLU_COL_MAJOR, R = ORDLU_ROW_MAJOR };
    const scalar ab[12] = {0};
    scalar b[8] = {7};
    const ordlu_transpose op = ORDLU_NO_TRANSPOSE;
    assert_int_equal(TYPED(gbtrsnp)(0, op, 4, 1, 1, 2, ab, 3, b, 4), -1);
    assert_int_equal(TYPED(gbtrsnp)(C, (ordlu_transpose)3, 4, 1, 1, 2, ab, 3, b, 4), -2);
    assert_int_equal(TYPED(gbtrsnp)(C, op, -1, 1, 1, 2, ab, 3, b, 4), -3);
    assert_int_equal(TYPED(gbtrsnp)(C, op, 4, -1, 1, 2, ab, 3, b, 4), -4);
    assert_int_equal(TYPED(gbtrsnp)(C, op, 4, 1, -1, 2, ab, 3, b, 4), -5);
    assert_int_equal(TYPED(gbtrsnp)(C, op, 4, 1, 1, -1, ab, 3, b, 4), -6);
    assert_int_equal(TYPED(gbtrsnp)(C, op, 4, 1, 1, 2, NULL, 3, b, 4), -7);
    assert_int_equal(TYPED(gbtrsnp)(C, op, 4, 1, 1, 2, ab, 2, b, 4), -8);
    assert_int_equal(TYPED(gbtrsnp)(C, op, 4, INT32_MAX, INT32_MAX, 2, ab, 3, b, 4), -8);
    assert_int_equal(TYPED(gbtrsnp)(R, op, 4, 1, 1, 2, ab, 3, b, 2), -8);
    assert_int_equal(TYPED(gbtrsnp)(C, op, 4, 1, 1, 2, ab, 3, NULL, 4), -9);
    assert_int_equal(TYPED(gbtrsnp)(C, op, 4, 1, 1, 2, ab, 3, b, 3), -10);
    assert_int_equal(TYPED(gbtrsnp)(R, op, 4, 1, 1, 2, ab, 4, b, 1), -10);
    assert_int_equal(TYPED(gbtrsnp)(C, op, 0, 1, 1, 2, NULL, 3, NULL, 1), 0);
    assert_true(b[0] == 7);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_width_layout_and_operation),
                                       cmocka_unit_test(pivots_at_both_ends_of_the_range),
                                       cmocka_unit_test(the_first_zero_or_nan_pivot_is_named),
                                       cmocka_unit_test(a_bad_argument_is_named_by_its_position)};
    return fails_on_some_set(tests, COUNT_OF(tests));
}
