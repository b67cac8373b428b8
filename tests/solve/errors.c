/* Every call refuses what breaks its contract, and leaves its outputs alone when it does. */
#include <string.h>

#include "fixture.h"
#include "support/allocations.h"

typedef enum { UNPACK, RESIDUAL, SOLVE, REFINE, NULL_SPACE, CALL_COUNT } call;

/* The output is 4 x 2, which is the shape of L, of X and of the basis. */
typedef struct {
    factored f;
    ordlu_transpose op;
    matrix b, output;
    double number;
} arguments;

static arguments good_arguments(int layout) {
    const double a[] = {1, 2, 0, 1, 2, 5, 1, 0, 3, 7, 1, 1, 1, 3, 1, -1};
    const factored f = factor_as(matrix_of(4, 4, a), layout, ORDLU_FORM_GENERAL, ORDLU_ZERO_STRICT);
    return (arguments){f, ORDLU_NO_TRANSPOSE, clone_matrix(column_range(f.a, 2, 4), layout, 1),
                       new_output(f, 4, 2), -1};
}

static void free_arguments(arguments given) {
    free_factored(given.f);
    free_matrix(given.b);
    free_matrix(given.output);
}

static ordlu_status make_call(call which, arguments *given) {
    const ordlu_factors *factors = given->f.factors;
    const matrix lu = given->f.lu, a = given->f.a, b = given->b, out = given->output;
    switch (which) {
    case UNPACK:
        return TYPED(unpack)(factors, lu.data, lu.stride, out.data, out.stride, NULL, 0);
    case RESIDUAL:
        return TYPED(residual)(factors, lu.data, lu.stride, a.data, a.stride, &given->number);
    case SOLVE:
        return TYPED(solve)(factors, lu.data, lu.stride, given->op, b.cols, b.data, b.stride,
                            out.data, out.stride);
    case REFINE:
        return TYPED(refine)(factors, lu.data, lu.stride, a.data, a.stride, given->op, b.cols,
                             b.data, b.stride, out.data, out.stride, &given->number);
    default:
        return TYPED(null_space)(factors, lu.data, lu.stride, given->op, out.data, out.stride);
    }
}

static void check_refused(call which, arguments given, ordlu_status status, const char *cause) {
    assert_int_equal(make_call(which, &given), status);
    assert_true(given.number == -1);
    if (status > 0)
        return;
    assert_int_equal(ordlu_last_error()->status, status);
    assert_non_null(strstr(ordlu_last_error()->message, cause));
}

/* `good` with one field changed. */
#define CHECK_BAD(field, value, cause)                                                             \
    do {                                                                                           \
        arguments bad = good;                                                                      \
        bad.field = value;                                                                         \
        check_refused(which, bad, ORDLU_ERROR_ARGUMENT, cause);                                    \
    } while (false)

TEST(bad_arguments_are_named) {
    const arguments good = good_arguments(ORDLU_COL_MAJOR);
    for (call which = 0; which < CALL_COUNT; which++) {
        CHECK_BAD(f.factors, NULL, "factors is NULL");
        CHECK_BAD(f.lu.data, NULL, "lu is NULL");
        CHECK_BAD(f.lu.stride, 3, "ldlu");
        if (which != RESIDUAL)
            CHECK_BAD(output.stride, 3, "at least 4");
        if (which == RESIDUAL || which == REFINE)
            CHECK_BAD(f.a.stride, 3, "lda");
        if (which >= SOLVE) {
            CHECK_BAD(op, (ordlu_transpose)3, "op is 3");
            CHECK_BAD(output.data, NULL, "is NULL");
        }
        if (which == SOLVE || which == REFINE) {
            CHECK_BAD(b.stride, 3, "ldb");
            CHECK_BAD(b.cols, -1, "negative");
        }
    }
    assert_int_equal(TYPED(residual)(good.f.factors, good.f.lu.data, good.f.lu.stride,
                                     good.f.a.data, good.f.a.stride, NULL),
                     ORDLU_ERROR_ARGUMENT);
    assert_true(is_untouched(good.output));
    free_arguments(good);
}

static void check_unusable(ordlu_factors *factors, ordlu_status status, const char *cause) {
    arguments given = good_arguments(ORDLU_COL_MAJOR);
    ordlu_free(given.f.factors);
    given.f.factors = factors;
    for (call which = 0; which < CALL_COUNT; which++)
        check_refused(which, given, status, cause);
    assert_true(is_untouched(given.output));
    free_arguments(given);
}

TEST(results_without_usable_factors) {
    ordlu_factors *factors = NULL;
    assert_int_equal(
        TYPED(factor)(ORDLU_COL_MAJOR, 2, 2, (scalar[]){0, 1, 1, 0}, 2, NULL, &factors),
        ORDLU_NO_LU);
    check_unusable(factors, ORDLU_NO_LU, NULL);
    assert_int_equal(TYPED(analyze)(ORDLU_COL_MAJOR, 1, 1, (scalar[]){1}, 1, NULL, &factors),
                     ORDLU_OK);
    check_unusable(factors, ORDLU_ERROR_ARGUMENT, "analyze");
    assert_int_equal(
        IS_DOUBLE ? ordlu_cfactor(ORDLU_COL_MAJOR, 1, 1, (float _Complex[]){1}, 1, NULL, &factors)
                  : ordlu_dfactor(ORDLU_COL_MAJOR, 1, 1, (double[]){1}, 1, NULL, &factors),
        ORDLU_OK);
    check_unusable(factors, ORDLU_ERROR_ARGUMENT, "type");
}

static void check_located(call which, arguments given, matrix input, real value,
                          const char *cause) {
    const scalar before = *at(input, 3, 1);
    *at(input, 3, 1) = IS_COMPLEX ? make_scalar(0, value) : value;
    check_refused(which, given, ORDLU_ERROR_NOT_FINITE, cause);
    assert_int_equal(ordlu_last_error()->row, 3);
    assert_int_equal(ordlu_last_error()->column, 1);
    *at(input, 3, 1) = before;
    assert_true(is_untouched(given.output));
}

TEST(nan_and_inf_are_located) {
    for (int layout = ORDLU_ROW_MAJOR; layout <= ORDLU_COL_MAJOR; layout++) {
        const arguments given = good_arguments(layout);
        check_located(RESIDUAL, given, given.f.a, NAN, "a holds NaN");
        check_located(SOLVE, given, given.b, NAN, "b holds NaN");
        check_located(SOLVE, given, given.b, -INFINITY, "b holds Inf");
        check_located(REFINE, given, given.f.a, INFINITY, "a holds Inf");
        check_located(REFINE, given, given.b, NAN, "b holds NaN");
        check_located(REFINE, given, given.output, NAN, "x holds NaN");
        free_arguments(given);
    }
}

TEST(each_allocation_may_fail) {
    for (call which = 0; which < CALL_COUNT; which++) {
        arguments given = good_arguments(ORDLU_ROW_MAJOR);
        for (int64_t failing = 0;; failing++) {
            watch_allocations(failing);
            const ordlu_status status = make_call(which, &given);
            const allocations seen = seen_allocations();
            assert_int_equal(seen.held_bytes, 0);
            assert_int_equal(status, seen.failed ? ORDLU_ERROR_MEMORY : ORDLU_OK);
            if (!seen.failed) {
                assert_true(failing > 0 || which == UNPACK);
                break;
            }
            assert_true(is_untouched(given.output) && given.number == -1);
        }
        free_arguments(given);
    }
}

int run_error_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_arguments_are_named),
        cmocka_unit_test(results_without_usable_factors),
        cmocka_unit_test(nan_and_inf_are_located),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
