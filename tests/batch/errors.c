#include <string.h>

#include "fixture.h"
#include "groups.h"
#include "support/allocations.h"

static void assert_refused(ordlu_status status, const char *words) {
    assert_int_equal(status, ORDLU_ERROR_ARGUMENT);
    assert_int_equal(ordlu_last_error()->status, status);
    assert_non_null(strstr(ordlu_last_error()->message, words));
}

TEST(bad_arguments_are_named_and_change_nothing) {
    scalar a[8] = {2, 1, 1, 3, 2, 1, 1, 3}, b[4] = {1, 2, 3, 4};
    ordlu_int info[2] = {5, 5};
    const ordlu_strides square = {1, 2, 4}, column = {1, 2, 2};
    const ordlu_transpose op = ORDLU_NO_TRANSPOSE;
    assert_refused(TYPED(getrfnp_batch)(-1, 2, a, square, info), "n is -1");
    assert_refused(TYPED(getrfnp_batch)(2, -2, a, square, info), "count is -2");
    assert_refused(TYPED(getrfnp_batch)(2, 2, NULL, square, info), "a is NULL");
    assert_refused(TYPED(getrfnp_batch)(2, 2, a, square, NULL), "info is NULL");
    assert_refused(TYPED(getrinp_batch)(2, 2, NULL, square, info), "lu is NULL");
    assert_refused(TYPED(getrinp_batch)(2, 2, a, column, info), "of lu make entries overlap");
    assert_refused(TYPED(getrsnp_batch)(op, 2, -1, 2, a, square, b, column, info), "nrhs is -1");
    assert_refused(TYPED(getrsnp_batch)(op, 2, 1, 2, a, square, NULL, column, info), "b is NULL");
    assert_refused(TYPED(getrsnp_batch)(op, 2, 2, 2, a, square, b, column, info), "of b make");
    assert_refused(TYPED(getrsnp_batch)(op, 2, 1, 2, a, square, a, column, info), "b and lu");
    assert_refused(TYPED(getrsnp_batch)((ordlu_transpose)3, 2, 1, 2, a, square, b, column, info),
                   "op is 3");

    const int64_t huge[] = {INT64_MAX, INT64_MIN, INT64_MAX / 4, -(INT64_MAX / 4)};
    for (int k = 0; k < COUNT_OF(huge); k++) {
        const ordlu_strides each[] = {{huge[k], 1, 2}, {1, huge[k], 2}, {1, 2, huge[k]}};
        for (int s = 0; s < COUNT_OF(each); s++)
            assert_refused(TYPED(getrfnp_batch)(2, 3, a, each[s], info), "overflow");
    }
    assert_refused(TYPED(getrfnp_batch)(2, INT64_MAX, a, square, info), "overflow");
    assert_refused(TYPED(getrfnp_batch)(INT64_MAX, 1, a, square, info), "overflow");
    assert_refused(TYPED(getrfnp_batch)(1 << 30, 1 << 30, a, (ordlu_strides){2, 3, 5}, info),
                   "overlap");
    assert_true(a[1] == 1 && a[3] == 3 && b[0] == 1 && info[0] == 5 && info[1] == 5);
}

TEST(exactly_the_overlapping_strides_are_refused) {
    enum { REACH = 256 };
    generator random = {21};
    int accepted = 0, refused = 0;
    for (int trial = 0; trial < 4000; trial++) {
        const int64_t n = random_between(&random, 1, 4), count = random_between(&random, 1, 5);
        int64_t steps[3];
        for (int k = 0; k < 3; k++)
            steps[k] = random_between(&random, -20, 20);
        scalar a[2 * REACH] = {0};
        bool taken[2 * REACH] = {false}, overlap = false;
        for (int64_t e = 0; e < n * n * count; e++) {
            const int64_t i = e % n, j = e / n % n, k = e / n / n;
            const int64_t place = REACH + i * steps[0] + j * steps[1] + k * steps[2];
            overlap |= taken[place];
            taken[place] = true;
            a[place] = i == j ? 4 : 0;
        }
        ordlu_int info[5];
        const ordlu_status status = TYPED(getrinp_batch)(
            n, count, a + REACH, (ordlu_strides){steps[0], steps[1], steps[2]}, info);
        assert_int_equal(status, overlap ? ORDLU_ERROR_ARGUMENT : ORDLU_OK);
        assert_true(a[REACH + (count - 1) * steps[2]] == (real)0.25 || overlap);
        (*(overlap ? &refused : &accepted))++;
    }
    assert_true(accepted > 500 && refused > 500);
}

TEST(empty_batches_need_no_arrays) {
    const ordlu_strides none = {0, 0, 0};
    ordlu_int info[2] = {5, 5};
    assert_int_equal(TYPED(getrfnp_batch)(3, 0, NULL, none, NULL), ORDLU_OK);
    assert_int_equal(TYPED(getrinp_batch)(0, 2, NULL, none, info), ORDLU_OK);
    assert_true(info[0] == 0 && info[1] == 0);

    const scalar lu[2] = {4, 0};
    assert_int_equal(TYPED(getrsnp_batch)(ORDLU_TRANSPOSE, 1, 0, 2, lu, (ordlu_strides){0, 0, 1},
                                          NULL, none, info),
                     ORDLU_OK);
    assert_true(info[0] == 0 && info[1] == 1);
}

TEST(the_stride_of_a_single_index_is_ignored) {
    scalar a[4] = {2, 6, 1, 5};
    ordlu_int info;
    assert_int_equal(TYPED(getrfnp_batch)(2, 1, a, (ordlu_strides){1, 2, INT64_MIN}, &info),
                     ORDLU_OK);
    assert_true(info == 0 && a[1] == 3 && a[3] == 2);
}

TEST(a_failed_allocation_changes_nothing) {
    generator random = {22};
    const guarded_batch a = new_batch(INDEX_FASTEST, 120, 120, 2);
    for (int64_t k = 0; k < a.count; k++)
        move_into(a, k, dominant_matrix(&random, a.rows, a.cols));
    const guarded_batch given = clone_batch(a, INDEX_FASTEST);
    for (int inverting = 0; inverting <= 1; inverting++) {
        watch_allocations(0);
        const ordlu_status status = (inverting ? TYPED(getrinp_batch) : TYPED(getrfnp_batch))(
            a.rows, a.count, a.data, a.strides, a.info);
        assert_int_equal(seen_allocations().held_bytes, 0);
        assert_int_equal(status, ORDLU_ERROR_MEMORY);
        assert_true(same_result(a, 0, given, 0) && same_result(a, 1, given, 1));
    }
    free_batch(a);
    free_batch(given);
}

int run_error_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_arguments_are_named_and_change_nothing),
        cmocka_unit_test(exactly_the_overlapping_strides_are_refused),
        cmocka_unit_test(empty_batches_need_no_arrays),
        cmocka_unit_test(the_stride_of_a_single_index_is_ignored),
        cmocka_unit_test(a_failed_allocation_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
