#include <fenv.h>
#include <string.h>

#include "fixture.h"
#include "groups.h"

/* Two whole groups of the widest kind, and a part. */
enum { COUNT = 37 };

static double backward_error(matrix lu, matrix a) {
    const int64_t n = a.rows;
    const matrix l = new_matrix(ORDLU_COL_MAJOR, n, n, 0), u = new_matrix(ORDLU_COL_MAJOR, n, n, 0);
    for (int64_t j = 0; j < n; j++) {
        for (int64_t i = 0; i < n; i++)
            *at(i > j ? l : u, i, j) = *at(lu, i, j);
        *at(l, j, j) = 1;
    }
    const double distance = product_distance(l, u, a);
    free_matrix(l);
    free_matrix(u);
    return distance;
}

static guarded_batch dominant_batch(generator *random, arrangement how, int64_t n, int64_t count) {
    const guarded_batch a = new_batch(how, n, n, count);
    for (int64_t k = 0; k < count; k++)
        move_into(a, k, dominant_matrix(random, n, n));
    return a;
}

static void check_products(generator *random, arrangement how, int64_t n, int64_t count) {
    const guarded_batch a = dominant_batch(random, how, n, count), lu = clone_batch(a, how);
    factor_batch(lu);
    for (int64_t k = 0; k < count; k++) {
        const matrix given = matrix_at(a, k), factors = matrix_at(lu, k);
        assert_int_equal(lu.info[k], 0);
        assert_at_most(backward_error(factors, given), (4 + (double)n) * UNIT_ROUNDOFF);
        free_matrix(given);
        free_matrix(factors);
    }
    free_batch(a);
    free_batch(lu);
}

TEST(factors_multiply_back_at_every_order) {
    generator random = {1};
    for (int64_t n = 1; n <= 34; n++)
        for (arrangement how = 0; how < ARRANGEMENTS; how++)
            if (n <= 9 || (n + how) % 5 == 0)
                check_products(&random, how, n, n <= 9 ? COUNT : 17);
    for (arrangement how = 0; how < ARRANGEMENTS; how++)
        check_products(&random, how, 50, 2);
}

TEST(every_count_stays_inside_its_memory) {
    generator random = {2};
    for (int64_t count = 1; count <= 18; count++)
        for (arrangement how = 0; how < ARRANGEMENTS; how++)
            for (int64_t n = 1; n <= 7; n += 1 + n / 3)
                check_products(&random, how, n, count);
}

static scalar small_integer(generator *random, int64_t most) {
    const real re = (real)random_between(random, -most, most);
    return make_scalar(re, (real)random_between(random, -most, most));
}

/* Packed integer factors. The reciprocals of the pivots are all rounded. */
static matrix integer_factors(generator *random, int64_t n, int64_t zero_row) {
    static const real pivots[] = {3, 7, -41, 47, 49, -55, 61};
    const matrix lu = new_matrix(ORDLU_COL_MAJOR, n, n, 0);
    for (int64_t j = 0; j < n; j++) {
        for (int64_t i = 0; i < n; i++)
            *at(lu, i, j) = small_integer(random, 3);
        *at(lu, j, j) += pivots[random_between(random, 0, COUNT_OF(pivots) - 1)] * 7;
    }
    for (int64_t k = zero_row; k < n; k++)
        *at(lu, zero_row, k) = *at(lu, k, zero_row) = 0;
    return lu;
}

static matrix product_of_packed(matrix lu) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, lu.rows, lu.cols, 0);
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = 0; i < a.rows; i++)
            for (int64_t k = 0; k <= min64(i, j); k++)
                *at(a, i, j) += (k == i ? 1 : *at(lu, i, k)) * *at(lu, k, j);
    return a;
}

TEST(integer_factors_come_back_exactly_singular_or_not) {
    generator random = {3};
    for (int64_t n = 1; n <= 14; n++) {
        for (arrangement how = 0; how <= INDEX_FASTEST; how++) {
            const guarded_batch a = new_batch(how, n, n, COUNT);
            const guarded_batch planted = new_batch(how, n, n, COUNT);
            for (int64_t k = 0; k < COUNT; k++) {
                const int64_t zero_row = k < 16 || k % 3 ? n : random_between(&random, 0, n - 1);
                const matrix lu = integer_factors(&random, n, zero_row);
                move_into(a, k, product_of_packed(lu));
                move_into(planted, k, lu);
                planted.info[k] = (ordlu_int)(zero_row < n ? zero_row + 1 : 0);
            }
            factor_batch(a);
            for (int64_t k = 0; k < COUNT; k++) {
                const matrix found = matrix_at(a, k), expected = matrix_at(planted, k);
                assert_int_equal(a.info[k], planted.info[k]);
                assert_true(same_values(found, expected));
                free_matrix(found);
                free_matrix(expected);
            }
            free_batch(a);
            free_batch(planted);
        }
    }
}

/* What a batch may hold beside good matrices. */
static matrix awkward_matrix(generator *random, int64_t n) {
    static const real entries[] = {0,        REAL_MIN / 8, 20 * REAL_MIN, 200 * REAL_MIN,
                                   REAL_MAX, REAL_MAX / 9, INFINITY,      NAN};
    const matrix a = dominant_matrix(random, n, n);
    const int64_t i = random_between(random, 0, n - 1), j = random_between(random, 0, n - 1);
    const real odd = entries[random_between(random, 0, COUNT_OF(entries) - 1)];
    switch (random_between(random, 0, 5)) {
    case 0:
        *at(a, i, j) = make_scalar(odd, 0);
        break;
    case 1:
        for (int64_t k = 0; k < n; k++)
            *at(a, i, k) = k == i ? make_scalar(odd, odd) : 0;
        break;
    case 2:
        for (int64_t k = 0; k < n; k++)
            *at(a, i, k) = *at(a, j, k);
        break;
    case 3:
        for (int64_t k = 0; k < n * n; k++)
            a.data[k] = small_integer(random, 1);
        break;
    case 4:
        /* Rounding alone decides whether a pivot of this rank-one matrix is zero. */
        for (int64_t k = n * n - 1; k >= n; k--)
            a.data[k] = a.data[k % n] * a.data[k / n * n];
        break;
    default:
        for (int64_t k = 0; k < n * n; k++)
            a.data[k] = random_chance(random, 0.5) ? -(real)0 : a.data[k];
    }
    return a;
}

static guarded_batch mixed_batch(generator *random, arrangement how, int64_t n, int64_t count) {
    const guarded_batch a = new_batch(how, n, n, count);
    for (int64_t k = 0; k < count; k++) {
        const bool awkward = random_chance(random, k < count / 2 ? 0.05 : 0.6);
        move_into(a, k, awkward ? awkward_matrix(random, n) : dominant_matrix(random, n, n));
    }
    return a;
}

/* A quotient below the normal range may round either way. */
static bool agree(real x, real y) {
    return x == y || (isnan(x) && isnan(y)) || REAL_MATH(fabs)(x - y) < REAL_MIN;
}

static void check_against_getrfnp(guarded_batch a, guarded_batch lu, int64_t k) {
    const int layout = a.strides.column == 1 ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR;
    const matrix given = matrix_at(a, k), found = matrix_at(lu, k);
    const matrix alone = clone_matrix(given, layout, 0);
    const ordlu_int n = (ordlu_int)a.rows;
    assert_int_equal(lu.info[k], TYPED(getrfnp)(layout, n, n, alone.data, n));
    for (int64_t j = 0; j < n; j++) {
        for (int64_t i = 0; i < n; i++) {
            const scalar x = *at(found, i, j), y = *at(alone, i, j);
            assert_true(agree(real_part(x), real_part(y)));
            assert_true(agree(imaginary_part(x), imaginary_part(y)));
        }
    }
    free_matrix(given);
    free_matrix(found);
    free_matrix(alone);
}

TEST(each_matrix_gets_what_getrfnp_gives_it) {
    generator random = {4};
    int64_t regular = 0, singular = 0, without_lu = 0;
    for (int64_t n = 1; n <= 32; n += 1 + n / 10 * 3) {
        for (arrangement how = 0; how < ARRANGEMENTS; how++) {
            const guarded_batch a = mixed_batch(&random, how, n, COUNT), lu = clone_batch(a, how);
            factor_batch(lu);
            for (int64_t k = 0; k < COUNT; k++) {
                check_against_getrfnp(a, lu, k);
                (*(lu.info[k] == 0 ? &regular : lu.info[k] <= n ? &singular : &without_lu))++;
            }
            free_batch(a);
            free_batch(lu);
        }
    }
    assert_true(regular > 100 && singular > 100 && without_lu > 100);
}

TEST(bits_depend_on_neither_place_nor_count) {
    generator random = {5};
    for (int64_t n = 1; n <= 36; n += 1 + n / 9 * 8) {
        for (arrangement how = 0; how <= PADDED_COLUMN_STACK; how++) {
            const guarded_batch a = mixed_batch(&random, how, n, 2 * COUNT);
            const guarded_batch lu = clone_batch(a, how);
            factor_batch(lu);
            for (int64_t k = 0; k < a.count; k++) {
                const guarded_batch alone = new_batch(how, n, n, 1);
                move_into(alone, 0, matrix_at(a, k));
                factor_batch(alone);
                assert_true(same_result(lu, k, alone, 0));
                free_batch(alone);
            }
            free_batch(a);
            free_batch(lu);
        }
    }
}

/* Factors a copy of the dense batch `a` that starts `shift` entries into a block. */
static void check_shifted(guarded_batch a, guarded_batch lu, int64_t shift) {
    const int64_t entries = a.rows * a.cols * a.count;
    const guarded_batch block = new_batch(COLUMN_STACK, entries + 16, 1, 1);
    guarded_batch moved = a;
    moved.data = block.data + shift;
    memcpy(moved.data, a.data, (size_t)entries * sizeof(scalar));
    factor_batch(moved);
    assert_true(memcmp((void *)moved.data, (void *)lu.data, (size_t)entries * sizeof(scalar)) == 0);
    assert_memory_equal(moved.info, lu.info, (size_t)a.count * sizeof(ordlu_int));
    assert_true(all_nan(dense(block.data, shift, 1, false)));
    assert_true(all_nan(dense(moved.data + entries, 16 - shift, 1, false)));
    free_batch(block);
}

/* Counts are whole cache lines, so that the kernels can align their loads. The last batch is large
 * enough to be prefetched. */
TEST(bits_do_not_depend_on_alignment) {
    static const int64_t shapes[][2] = {{4, 144}, {7, 144}, {12, 144}, {16, 48}, {9, 3248}};
    generator random = {8};
    const int before = use_threads(1);
    for (int s = 0; s < COUNT_OF(shapes); s++) {
        for (arrangement how = 0; how <= INDEX_FASTEST; how++) {
            const guarded_batch a = mixed_batch(&random, how, shapes[s][0], shapes[s][1]);
            const guarded_batch lu = clone_batch(a, how);
            use_threads(2);
            factor_batch(lu);
            use_threads(1);
            for (int64_t shift = 1; shift < (a.count < 1000 ? 16 : 2); shift++)
                check_shifted(a, lu, shift);
            free_batch(a);
            free_batch(lu);
        }
    }
    use_threads(before);
}

TEST(bits_do_not_depend_on_threads) {
    static const int64_t shapes[][2] = {{4, 6001}, {13, 601}, {40, 61}, {150, 5}};
    generator random = {6};
    for (int s = 0; s < COUNT_OF(shapes); s++) {
        const arrangement how = s % 2 ? COLUMN_STACK : INDEX_FASTEST;
        const guarded_batch one = mixed_batch(&random, how, shapes[s][0], shapes[s][1]);
        const guarded_batch three = clone_batch(one, how);
        const int before = use_threads(1);
        factor_batch(one);
        use_threads(3);
        factor_batch(three);
        use_threads(before);
        for (int64_t k = 0; k < one.count; k++)
            assert_true(same_result(one, k, three, k));
        free_batch(one);
        free_batch(three);
    }
}

/* Many Fortran programs trap these exceptions. */
TEST(spare_lanes_and_zero_pivots_raise_no_exception) {
    generator random = {7};
    for (arrangement how = 0; how < ARRANGEMENTS; how++) {
        for (int64_t n = 2; n <= 7; n++) {
            const guarded_batch a = dominant_batch(&random, how, n, 19);
            move_into(a, 3, new_matrix(ORDLU_COL_MAJOR, n, n, 0));
            assert_int_equal(feclearexcept(FE_ALL_EXCEPT), 0);
            factor_batch(a);
            assert_int_equal(fetestexcept(FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW), 0);
            assert_int_equal(a.info[3], 1);
            free_batch(a);
        }
    }
}

int run_factor_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(factors_multiply_back_at_every_order),
        cmocka_unit_test(every_count_stays_inside_its_memory),
        cmocka_unit_test(integer_factors_come_back_exactly_singular_or_not),
        cmocka_unit_test(each_matrix_gets_what_getrfnp_gives_it),
        cmocka_unit_test(bits_depend_on_neither_place_nor_count),
        cmocka_unit_test(bits_do_not_depend_on_alignment),
        cmocka_unit_test(bits_do_not_depend_on_threads),
        cmocka_unit_test(spare_lanes_and_zero_pivots_raise_no_exception),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
