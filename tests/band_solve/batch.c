/* ordlu_?gbsvnp_batch, against right-hand sides that were multiplied out from known solutions. */
#include <stdlib.h>
#include <string.h>

#include "every_set.h"
#include "support/allocations.h"
#include "support/matrices.h"

#ifdef _OPENMP
#include <omp.h>
#endif

/* Whatever is no entry holds NaN. The allocation ends at the last entry. */
typedef struct {
    scalar *memory, *data;
    int64_t size;
    ordlu_strides strides;
} array;

typedef struct {
    int64_t n, kl, ku, count;
    array ab, b;
    ordlu_int *info;
} systems;

/* The axes of an array from the fastest to the slowest: 0 row, 1 column, 2 matrix. */
static const int ORDERS[][3] = {{0, 1, 2}, {1, 0, 2}, {2, 0, 1}, {2, 1, 0}, {0, 2, 1}, {1, 2, 0}};

/* An `irregular` one has gaps and reversed axes. */
static array new_array(generator *random, const int64_t lengths[3], int order, bool irregular) {
    int64_t strides[3], step = irregular ? random_between(random, 1, 2) : 1, start = 0, size = 1;
    for (int k = 0; k < 3; k++) {
        const int axis = ORDERS[order][k];
        const bool is_reversed = irregular && random_chance(random, 0.3);
        strides[axis] = is_reversed ? -step : step;
        start += is_reversed ? step * (lengths[axis] - 1) : 0;
        size += step * (lengths[axis] - 1);
        step = step * lengths[axis] + (irregular ? random_between(random, 0, 2) : 0);
    }
    scalar *memory = allocate(size, sizeof *memory);
    for (int64_t k = 0; k < size; k++)
        memory[k] = NAN;
    return (array){memory, memory + start, size, {strides[0], strides[1], strides[2]}};
}

static systems new_systems(generator *random, int64_t n, int64_t kl, int64_t ku, int64_t count,
                           bool is_shared) {
    const int order = (int)random_between(random, 0, random_chance(random, 0.7) ? 3 : 5);
    const int b_order = random_chance(random, 0.8) ? order : (int)random_between(random, 0, 5);
    const bool irregular = random_chance(random, 0.3);
    systems s = {
        n,
        kl,
        ku,
        count,
        new_array(random, (int64_t[]){kl + ku + 1, n, is_shared ? 1 : count}, order, irregular),
        new_array(random, (int64_t[]){n, 1, count}, b_order, irregular),
        allocate(count, sizeof(ordlu_int))};
    s.ab.strides.matrix *= !is_shared;
    memset(s.info, 0x55, count * sizeof *s.info);
    return s;
}

static void free_systems(systems s) {
    free(s.ab.memory);
    free(s.b.memory);
    free(s.info);
}

static scalar *a_at(systems s, int64_t i, int64_t j, int64_t k) {
    const ordlu_strides by = s.ab.strides;
    return s.ab.data + ((s.ku + i - j) * by.row + j * by.column + k * by.matrix);
}

static scalar *b_at(systems s, int64_t i, int64_t k) {
    return s.b.data + (i * s.b.strides.row + k * s.b.strides.matrix);
}

static int64_t row_start(systems s, int64_t i) {
    return max64(i - s.kl, 0);
}

static int64_t row_end(systems s, int64_t i) {
    return min64(i + s.ku + 1, s.n);
}

static void fill_dominant(generator *random, systems s, int64_t k) {
    for (int64_t i = 0; i < s.n; i++)
        for (int64_t j = row_start(s, i); j < row_end(s, i); j++)
            *a_at(s, i, j, k) = random_scalar(random) + (real)(i == j ? 2 * (s.kl + s.ku) + 3 : 0);
}

/* Column k of x is the solution of system k. */
static void multiply(systems s, matrix x) {
    for (int64_t k = 0; k < s.count; k++) {
        for (int64_t i = 0; i < s.n; i++) {
            double complex sum = 0;
            for (int64_t j = row_start(s, i); j < row_end(s, i); j++)
                sum += (double complex) * a_at(s, i, j, k) * *at(x, j, k);
            *b_at(s, i, k) = (scalar)sum;
        }
    }
}

static void solve(systems s, double tolerance) {
    assert_int_equal(TYPED(gbsvnp_batch)(s.n, s.kl, s.ku, s.count, s.ab.data, s.ab.strides,
                                         s.b.data, s.b.strides, tolerance, s.info),
                     ORDLU_OK);
}

static void assert_solution(systems s, matrix x, int64_t k, double accuracy) {
    for (int64_t i = 0; i < s.n; i++)
        assert_at_most(magnitude(*b_at(s, i, k) - *at(x, i, k)), accuracy);
}

TEST(every_width_and_arrangement) {
    generator random = {1};
    for (int trial = 0; trial < 600; trial++) {
        const int64_t n = random_between(&random, 1, trial % 3 ? 100 : 6);
        const int64_t kl = trial % 4 < 2 ? 1 + trial % 4 : random_between(&random, 0, 6);
        const int64_t ku = trial % 4 < 2 ? kl : random_between(&random, 0, trial % 31 ? 6 : 40);
        const int64_t count = random_between(&random, 1, trial % 5 ? 20 : 150);
        const systems s = new_systems(&random, n, kl, ku, count, trial % 7 == 0);
        for (int64_t k = 0; k < count; k++)
            fill_dominant(&random, s, k);
        const matrix x = random_matrix(&random, n, count);
        multiply(s, x);
        solve(s, trial % 2 ? 0 : 1e-3);
        for (int64_t k = 0; k < count; k++) {
            assert_int_equal(s.info[k], 0);
            assert_solution(s, x, k, 30 * UNIT_ROUNDOFF);
        }
        int64_t written = 0;
        for (int64_t k = 0; k < s.b.size; k++)
            written += is_finite(s.b.memory[k]);
        assert_int_equal(written, n * count);
        free_matrix(x);
        free_systems(s);
    }
}

/* Springs between points up to kl apart, with none across `cut` and nothing held fixed. */
static void fill_free_bar(generator *random, systems s, int64_t k, int64_t cut, real unit,
                          bool integers) {
    for (int64_t i = 0; i < s.n; i++)
        *a_at(s, i, i, k) = 0;
    for (int64_t i = 0; i < s.n; i++) {
        for (int64_t j = row_start(s, i); j < i; j++) {
            const real stiffness =
                integers ? (real)random_between(random, 1, 99) : (real)(2 + random_uniform(random));
            const scalar spring =
                j < cut && cut <= i ? 0 : make_scalar(stiffness * unit, stiffness * unit);
            *a_at(s, i, j, k) = *a_at(s, j, i, k) = -spring;
            *a_at(s, i, i, k) += spring;
            *a_at(s, j, j, k) += spring;
        }
    }
}

TEST(each_piece_of_a_free_bar_ends_in_a_zero_unknown) {
    generator random = {2};
    const real units[] = {1, REAL_MIN / 0x1p20F, REAL_MAX / 0x1p12F};
    for (int trial = 0; trial < 150; trial++) {
        const bool integers = trial % 2;
        const int64_t n = random_between(&random, 2, 70), count = random_between(&random, 1, 70);
        const int64_t width = integers ? 1 : random_between(&random, 1, 3);
        const systems s = new_systems(&random, n, width, width, count, false);
        const matrix x = random_matrix(&random, n, count);
        int64_t cuts[70];
        for (int64_t k = 0; k < count; k++) {
            cuts[k] = random_chance(&random, 0.3) ? 0 : random_between(&random, 1, n);
            const real unit = integers ? REAL_MATH(ldexp)(1, REAL_MATH(ilogb)(units[k % 3])) : 1;
            for (int64_t i = 0; integers && i < n; i++)
                *at(x, i, k) = (real)random_between(&random, -3, 3);
            fill_free_bar(&random, s, k, cuts[k], unit, integers);
            *at(x, n - 1, k) = 0;
            if (cuts[k] > 0)
                *at(x, cuts[k] - 1, k) = 0;
            else
                *a_at(s, n - 1, n - 1, k) *= 2;
        }
        multiply(s, x);
        solve(s, integers ? 0 : 2000 * UNIT_ROUNDOFF);
        for (int64_t k = 0; k < count; k++) {
            assert_int_equal(s.info[k], cuts[k]);
            assert_solution(s, x, k, integers ? 0 : 5000 * UNIT_ROUNDOFF);
            assert_true(cuts[k] == 0 || (*b_at(s, cuts[k] - 1, k) == 0 && *b_at(s, n - 1, k) == 0));
        }
        free_matrix(x);
        free_systems(s);
    }
}

TEST(a_zero_pivot_leaves_out_its_equation_and_its_unknown) {
    /* [4 2 0; 2 2 5; 0 3 2], whose second pivot is half of its diagonal entry */
    const scalar ab[9] = {NAN, 4, 2, 2, 2, 3, 5, 2, NAN};
    const ordlu_strides stack = {1, 3, 9};
    scalar b[3] = {8, 1000, 6};
    ordlu_int info;
    assert_int_equal(TYPED(gbsvnp_batch)(3, 1, 1, 1, ab, stack, b, stack, 0.5, &info), ORDLU_OK);
    assert_true(info == 2 && b[0] == 2 && b[1] == 0 && b[2] == 3);
    assert_int_equal(TYPED(gbsvnp_batch)(3, 1, 1, 1, ab, stack, b, stack, 0.499, &info), ORDLU_OK);
    assert_int_equal(info, 0);
}

static void use_threads(int threads) {
#ifdef _OPENMP
    omp_set_num_threads(threads);
#else
    (void)threads;
#endif
}

TEST(bits_depend_on_no_place_neighbour_stride_or_thread) {
    generator random = {3};
    for (int trial = 0; trial < 12; trial++) {
        const int64_t n = 67, kl = 1 + trial % 3, ku = 1 + trial % 2, count = 1203;
        const systems s = new_systems(&random, n, kl, ku, count, false);
        const systems one = new_systems(&random, n, kl, ku, 1, false);
        for (int64_t k = 0; k < count; k++) {
            generator same = {7};
            fill_dominant(&same, k == 0 ? one : s, k);
            for (int64_t i = 0; i < n; i++)
                *b_at(s, i, k) = *b_at(one, i, 0) = random_scalar(&same);
            if (k % 5 == 0)
                *a_at(s, 0, 0, k) = k % 10 == 5 ? 0 : NAN;
        }
        use_threads(1 + trial % 4);
        solve(s, 0);
        solve(one, 0);
        for (int64_t k = 0; k < count; k++) {
            assert_int_equal(s.info[k], k % 10 == 5);
            for (int64_t i = 0; i < n; i++) {
                if (k % 5 != 0)
                    assert_memory_equal(b_at(s, i, k), b_at(one, i, 0), sizeof(scalar));
                else
                    assert_int_equal(is_finite(*b_at(s, i, k)), k % 10 == 5);
            }
        }
        free_systems(s);
        free_systems(one);
    }
}

static void assert_refused(ordlu_status status, const char *cause) {
    assert_int_equal(status, ORDLU_ERROR_ARGUMENT);
    assert_non_null(strstr(ordlu_last_error()->message, cause));
}

TEST(errors_name_their_cause_and_leave_the_arrays) {
    enum { N = 3000 };
    scalar *ab = allocate(6 * N, sizeof *ab), *b = allocate(2 * N, sizeof *b);
    const ordlu_strides as = {1, 3, 3 * N}, bs = {1, 0, N};
    ordlu_int info[2] = {7, 7};
    b[0] = 7;
    assert_refused(TYPED(gbsvnp_batch)(-1, 1, 1, 2, ab, as, b, bs, 0, info), "n is -1");
    assert_refused(TYPED(gbsvnp_batch)(N, -1, 1, 2, ab, as, b, bs, 0, info), "kl is -1");
    assert_refused(TYPED(gbsvnp_batch)(N, 1, -1, 2, ab, as, b, bs, 0, info), "ku is -1");
    assert_refused(TYPED(gbsvnp_batch)(N, 1, 1, -1, ab, as, b, bs, 0, info), "count is -1");
    assert_refused(TYPED(gbsvnp_batch)(N, 1, 1, 2, NULL, as, b, bs, 0, info), "ab is NULL");
    assert_refused(TYPED(gbsvnp_batch)(N, 1, 1, 2, ab, as, NULL, bs, 0, info), "b is NULL");
    assert_refused(TYPED(gbsvnp_batch)(N, 1, 1, 2, ab, as, b, bs, 0, NULL), "info is NULL");
    assert_refused(TYPED(gbsvnp_batch)(N, 1, 1, 2, ab, as, ab, bs, 0, info), "b and ab");
    assert_refused(TYPED(gbsvnp_batch)(N, 2, 1, 2, ab, as, b, bs, 0, info), "of ab make");
    assert_refused(TYPED(gbsvnp_batch)(N, 1, 1, 2, ab, as, b, (ordlu_strides){1, 0, 0}, 0, info),
                   "of b make");
    assert_refused(TYPED(gbsvnp_batch)(N, 1, 1, 2, ab, as, b, bs, -1, info), "tolerance");
    assert_refused(TYPED(gbsvnp_batch)(N, 1, 1, 2, ab, as, b, bs, NAN, info), "tolerance");
    assert_int_equal(TYPED(gbsvnp_batch)(N, INT64_MAX, 1, 2, ab, as, b, bs, 0, info),
                     ORDLU_ERROR_TOO_LARGE);
    watch_allocations(0);
    assert_int_equal(TYPED(gbsvnp_batch)(N, 1, 1, 2, ab, as, b, bs, 0, info), ORDLU_ERROR_MEMORY);
    assert_true(seen_allocations().failed && b[0] == 7 && info[0] == 7);
    assert_int_equal(TYPED(gbsvnp_batch)(N, 1, 1, 0, NULL, as, NULL, bs, 0, NULL), ORDLU_OK);
    assert_int_equal(TYPED(gbsvnp_batch)(0, 1, 1, 2, NULL, as, NULL, bs, 0, info), ORDLU_OK);
    assert_true(info[0] == 0 && info[1] == 0);
    free(ab);
    free(b);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_width_and_arrangement),
        cmocka_unit_test(each_piece_of_a_free_bar_ends_in_a_zero_unknown),
        cmocka_unit_test(a_zero_pivot_leaves_out_its_equation_and_its_unknown),
        cmocka_unit_test(bits_depend_on_no_place_neighbour_stride_or_thread),
        cmocka_unit_test(errors_name_their_cause_and_leave_the_arrays)};
    return fails_on_some_set(tests, COUNT_OF(tests));
}
