#include "fixture.h"
#include "groups.h"

static matrix oriented(matrix a, ordlu_transpose op) {
    const matrix copy =
        clone_matrix(op == ORDLU_NO_TRANSPOSE ? a : transposed(a), ORDLU_COL_MAJOR, 0);
    if (op == ORDLU_CONJUGATE_TRANSPOSE)
        for (int64_t k = 0; k < a.rows * a.cols; k++)
            copy.data[k] = conjugate(copy.data[k]);
    return copy;
}

static matrix identity(int64_t n) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, n, n, 0);
    for (int64_t k = 0; k < n; k++)
        *at(a, k, k) = 1;
    return a;
}

static guarded_batch random_batch(generator *random, arrangement how, int64_t rows, int64_t cols,
                                  int64_t count, bool dominant) {
    const guarded_batch a = new_batch(how, rows, cols, count);
    for (int64_t k = 0; k < count; k++)
        move_into(a, k, (dominant ? dominant_matrix : random_matrix)(random, rows, cols));
    return a;
}

static void solve_batch(ordlu_transpose op, guarded_batch lu, guarded_batch b) {
    assert_int_equal(TYPED(getrsnp_batch)(op, lu.rows, b.cols, lu.count, lu.data, lu.strides,
                                          b.data, b.strides, b.info),
                     ORDLU_OK);
}

static void invert_batch(guarded_batch lu) {
    assert_int_equal(TYPED(getrinp_batch)(lu.rows, lu.count, lu.data, lu.strides, lu.info),
                     ORDLU_OK);
}

/* Asserts that op(A) X = B for matrix k, and frees B. */
static void check_solution(ordlu_transpose op, guarded_batch a, guarded_batch x, int64_t k,
                           matrix b) {
    const matrix given = matrix_at(a, k), left = oriented(given, op), found = matrix_at(x, k);
    assert_int_equal(x.info[k], 0);
    assert_at_most(product_distance(left, found, b), (12 + (double)a.rows) * UNIT_ROUNDOFF);
    free_matrix(given);
    free_matrix(left);
    free_matrix(found);
    free_matrix(b);
}

static void check_solves(generator *random, arrangement how, int64_t n, int64_t nrhs,
                         int64_t count) {
    const ordlu_transpose op = (ordlu_transpose)random_between(random, 0, 2);
    const arrangement b_how =
        random_chance(random, 0.7) ? how : (arrangement)random_between(random, 0, ARRANGEMENTS - 1);
    const guarded_batch a = random_batch(random, how, n, n, count, true), lu = clone_batch(a, how);
    const guarded_batch b = random_batch(random, b_how, n, nrhs, count, false);
    const guarded_batch x = clone_batch(b, b_how);
    factor_batch(lu);
    solve_batch(op, lu, x);
    invert_batch(lu);
    for (int64_t k = 0; k < count; k++) {
        check_solution(op, a, x, k, matrix_at(b, k));
        check_solution(ORDLU_NO_TRANSPOSE, a, lu, k, identity(n));
    }
    free_batch(a);
    free_batch(lu);
    free_batch(b);
    free_batch(x);
}

TEST(solutions_and_inverses_multiply_back) {
    static const int64_t columns[] = {1, 1, 1, 2, 3, 4, 7, 13, 25};
    generator random = {11};
    for (int64_t n = 1; n <= 34; n++)
        for (arrangement how = 0; how < ARRANGEMENTS; how++)
            for (int c = 0; c < COUNT_OF(columns); c++)
                if (n <= 6 || random_chance(&random, 0.4 / (double)n))
                    check_solves(&random, how, n, columns[c], random_between(&random, 15, 35));
    for (arrangement how = 0; how < ARRANGEMENTS; how++)
        check_solves(&random, how, how < 2 ? 70 : 37, how % 2 ? 1 : 67, 2);
}

TEST(an_exact_quotient_is_not_rounded) {
    for (arrangement how = 0; how <= INDEX_FASTEST; how++) {
        const guarded_batch lu = new_batch(how, 2, 2, 200), b = new_batch(how, 2, 1, 200);
        for (int64_t k = 0; k < lu.count; k++) {
            const double pivot = (double)k + 1;
            move_into(lu, k, matrix_of(2, 2, (double[]){pivot, 2, 0, pivot}));
            move_into(b, k, matrix_of(2, 1, (double[]){3 * pivot + 2, pivot}));
        }
        solve_batch(ORDLU_NO_TRANSPOSE, lu, b);
        for (int64_t k = 0; k < lu.count; k++) {
            const matrix x = matrix_at(b, k);
            assert_true(x.data[0] == 3 && x.data[1] == 1);
            free_matrix(x);
        }
        free_batch(lu);
        free_batch(b);
    }
}

TEST(pivots_at_the_ends_of_the_range_are_divided_by) {
    const real sizes[] = {REAL_MIN / 16, REAL_MIN, 1, 1 / (8 * REAL_MIN)};
    for (int64_t n = 1; n <= 9; n += 2) {
        const guarded_batch lu = new_batch(ROW_STACK, n, n, 21), b = new_batch(ROW_STACK, n, 1, 21);
        for (int64_t k = 0; k < lu.count; k++) {
            const matrix u = identity(n), side = new_matrix(ORDLU_COL_MAJOR, n, 1, 0);
            for (int64_t i = 0; i < n; i++) {
                *at(u, i, i) = i == k % n ? sizes[k % COUNT_OF(sizes)] : 1;
                *at(side, i, 0) = 3 * *at(u, i, i);
            }
            move_into(lu, k, u);
            move_into(b, k, side);
        }
        solve_batch(ORDLU_NO_TRANSPOSE, lu, b);
        for (int64_t k = 0; k < lu.count; k++) {
            const matrix x = matrix_at(b, k);
            assert_int_equal(b.info[k], 0);
            for (int64_t i = 0; i < n; i++)
                assert_true(x.data[i] == 3);
            free_matrix(x);
        }
        free_batch(lu);
        free_batch(b);
    }
}

/* Gives every fifth matrix from `first` on two unusable pivots, and sets the `info` to expect. */
static void spoil(guarded_batch lu, int64_t first) {
    for (int64_t k = first; k < lu.count; k += 5) {
        const matrix factors = matrix_at(lu, k);
        const int64_t pivot = k % lu.rows;
        *at(factors, lu.rows - 1, lu.rows - 1) = 0;
        *at(factors, pivot, pivot) = k % 2 ? 0 : IS_COMPLEX ? make_scalar(1, NAN) : NAN;
        move_into(lu, k, factors);
        lu.info[k] = (ordlu_int)(pivot + 1);
    }
}

static void check_spoilt(guarded_batch spoilt, guarded_batch found, guarded_batch unspoilt) {
    for (int64_t k = 0; k < found.count; k++) {
        const matrix x = matrix_at(found, k);
        assert_int_equal(found.info[k], spoilt.info[k]);
        assert_true(found.info[k] ? all_nan(x) : same_result(found, k, unspoilt, k));
        free_matrix(x);
    }
}

TEST(a_singular_matrix_gets_nan_and_spares_its_neighbours) {
    generator random = {12};
    for (int64_t n = 1; n <= 34; n += 1 + n / 7 * 12) {
        for (arrangement how = 0; how < (n > 7 ? SPACED_STACK : ARRANGEMENTS); how++) {
            const int64_t nrhs = how < PADDED_COLUMN_STACK ? 1 : 14;
            const guarded_batch lu = random_batch(&random, how, n, n, 37, true);
            const guarded_batch x = random_batch(&random, how, n, nrhs, 37, false);
            factor_batch(lu);
            const guarded_batch spoilt = clone_batch(lu, how), y = clone_batch(x, how);
            for (int64_t k = 0; k < lu.count; k++)
                spoilt.info[k] = 0;
            spoil(spoilt, 16);
            const guarded_batch inverse = clone_batch(spoilt, how);

            const ordlu_transpose op = (ordlu_transpose)random_between(&random, 0, 2);
            solve_batch(op, lu, x);
            solve_batch(op, spoilt, y);
            check_spoilt(spoilt, y, x);
            invert_batch(lu);
            invert_batch(inverse);
            check_spoilt(spoilt, inverse, lu);
            const guarded_batch all[] = {lu, x, spoilt, y, inverse};
            for (int k = 0; k < COUNT_OF(all); k++)
                free_batch(all[k]);
        }
    }
}

TEST(bits_depend_on_neither_place_nor_count_nor_threads) {
    static const int64_t shapes[][3] = {{2, 1, 40}, {3, 1, 40},   {4, 1, 40},  {5, 1, 40},
                                        {4, 2, 40}, {11, 5, 500}, {41, 1, 45}, {41, 3, 45}};
    generator random = {13};
    const int before = use_threads(3);
    for (int s = 0; s < COUNT_OF(shapes); s++) {
        const int64_t n = shapes[s][0], nrhs = shapes[s][1], count = shapes[s][2];
        for (arrangement how = 0; how <= INDEX_FASTEST; how++) {
            const ordlu_transpose op = (ordlu_transpose)((s + how) % 3);
            const guarded_batch lu = random_batch(&random, how, n, n, count, true);
            const guarded_batch b = random_batch(&random, how, n, nrhs, count, false);
            const guarded_batch inverse = clone_batch(lu, how), x = clone_batch(b, how);
            solve_batch(op, lu, x);
            invert_batch(inverse);
            for (int64_t k = 0; k < count; k += 1 + count / 20) {
                const guarded_batch one = new_batch(how, n, n, 1), y = new_batch(how, n, nrhs, 1);
                move_into(one, 0, matrix_at(lu, k));
                move_into(y, 0, matrix_at(b, k));
                solve_batch(op, one, y);
                invert_batch(one);
                assert_true(same_result(x, k, y, 0) && same_result(inverse, k, one, 0));
                free_batch(one);
                free_batch(y);
            }
            const guarded_batch all[] = {lu, b, inverse, x};
            for (int k = 0; k < COUNT_OF(all); k++)
                free_batch(all[k]);
        }
    }
    use_threads(before);
}

int run_solve_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solutions_and_inverses_multiply_back),
        cmocka_unit_test(an_exact_quotient_is_not_rounded),
        cmocka_unit_test(pivots_at_the_ends_of_the_range_are_divided_by),
        cmocka_unit_test(a_singular_matrix_gets_nan_and_spares_its_neighbours),
        cmocka_unit_test(bits_depend_on_neither_place_nor_count_nor_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
