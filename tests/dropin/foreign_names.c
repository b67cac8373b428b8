/* The conventions of every name in libordlu_lapack: info, xerbla and what the array holds. */
#include <ctype.h>
#include <stdio.h>

#include "lapack/names.h"
#include "support/allocations.h"
#include "support/matrices.h"

#define ITEM(name) name,
static getrf_routine *const getrf_names[] = {GETRF_NAMES(ITEM)};
static getrfnp_routine *const getrfnp_names[] = {GETRFNP_NAMES(ITEM)};
static getrfnpi_routine *const getrfnpi_names[] = {GETRFNPI_NAMES(ITEM)};
static factor_batch_routine *const factor_batch_names[] = {FACTOR_BATCH_NAMES(ITEM)};
static solve_batch_routine *const solve_batch_names[] = {SOLVE_BATCH_NAMES(ITEM)};

/* A routine with Fortran's conventions has a number for each of its spellings. */
typedef enum {
    GETRF,
    GETRFNP = GETRF + COUNT_OF(getrf_names),
    GETRFNPI = GETRFNP + COUNT_OF(getrfnp_names),
    BATCH = GETRFNPI + COUNT_OF(getrfnpi_names),
    C_GETRF = BATCH + COUNT_OF(factor_batch_names),
    C_GETRF_WORK,
    C_GETRFNP,
    C_GETRFNP_WORK,
    C_GETRFNPI,
    C_GETRFNPI_WORK,
    ROUTINE_COUNT
} routine;

enum { LARGEST = 330 };
static ordlu_int ipiv[LARGEST];
static char complaint[32];

void xerbla_(const char *name, const ordlu_int *argument, size_t length) {
    snprintf(complaint, sizeof complaint, "%.*s %d", (int)length, name, (int)*argument);
}

static bool is_fortran(routine name) {
    return name < C_GETRF;
}

static bool is_partial(routine name) {
    return (name >= GETRFNPI && name < BATCH) || name >= C_GETRFNPI;
}

static ordlu_int call(routine name, matrix a, ordlu_int nfact) {
    const ordlu_int m = a.rows, n = a.cols, lda = a.stride;
    ordlu_int info = INT32_MIN;
    complaint[0] = '\0';
    for (int i = 0; i < LARGEST; i++)
        ipiv[i] = 0;
    if (name < GETRFNP)
        getrf_names[name](&m, &n, a.data, &lda, ipiv, &info);
    else if (name < GETRFNPI)
        getrfnp_names[name - GETRFNP](&m, &n, a.data, &lda, &info);
    else if (name < BATCH)
        getrfnpi_names[name - GETRFNPI](&m, &n, &nfact, a.data, &lda, &info);
    else if (name < C_GETRF)
        factor_batch_names[name - BATCH](&m, &n, a.data, &lda, &(ordlu_int){lda * n},
                                         &(ordlu_int){1}, &info);
    else if (name == C_GETRF)
        info = LAPACKE(getrf)(layout_of(a), m, n, a.data, lda, ipiv);
    else if (name == C_GETRF_WORK)
        info = LAPACKE(getrf_work)(layout_of(a), m, n, a.data, lda, ipiv);
    else if (name == C_GETRFNP)
        info = LAPACKE_MKL(getrfnp)(layout_of(a), m, n, a.data, lda);
    else if (name == C_GETRFNP_WORK)
        info = LAPACKE_MKL(getrfnp_work)(layout_of(a), m, n, a.data, lda);
    else if (name == C_GETRFNPI)
        info = LAPACKE_MKL(getrfnpi)(layout_of(a), m, n, nfact, a.data, lda);
    else
        info = LAPACKE_MKL(getrfnpi_work)(layout_of(a), m, n, nfact, a.data, lda);
    return info;
}

static void assert_no_exchanges(routine name, int64_t count) {
    const bool has_ipiv = name < GETRFNP || name == C_GETRF || name == C_GETRF_WORK;
    for (int64_t i = 0; has_ipiv && i < count; i++)
        assert_int_equal(ipiv[i], i + 1);
}

/* Checks a 3 x 3 matrix in each layout that the routine has. NULL `packed` means all NaN. */
static void check(routine name, const double *values, ordlu_int nfact, ordlu_int info,
                  const double *packed) {
    const matrix given = matrix_of(3, 3, values);
    const matrix expected = matrix_of(3, 3, packed ? packed : values);
    for (int layout = ORDLU_ROW_MAJOR + is_fortran(name); layout <= ORDLU_COL_MAJOR; layout++) {
        const matrix a = clone_matrix(given, layout, 2);
        assert_int_equal(call(name, a, nfact), info);
        assert_true(packed ? same_values(a, expected) : all_nan(a));
        assert_string_equal(complaint, "");
        assert_no_exchanges(name, 3);
        free_matrix(a);
    }
    free_matrix(expected);
    free_matrix(given);
}

TEST(rows_stay_in_place) {
    const double a[] = {1, 2, 3, 4, 10, 17, 8, 22, 43};
    for (routine name = 0; name < ROUTINE_COUNT; name++) {
        check(name, a, 3, 0, (double[]){1, 2, 3, 4, 2, 5, 8, 3, 4});
        if (is_partial(name))
            check(name, a, 1, 0, (double[]){1, 2, 3, 4, 2, 5, 8, 6, 19});
    }
}

TEST(a_zero_pivot_leaves_valid_factors) {
    for (routine name = 0; name < ROUTINE_COUNT; name++)
        check(name, (double[]){1, 1, 1, 1, 1, 2, 1, 1, 3}, 3, 2,
              (double[]){1, 1, 1, 1, 0, 1, 1, 2, 0});
}

TEST(a_refusal_gives_an_index_inside_the_matrix) {
    for (routine name = 0; name < ROUTINE_COUNT; name++)
        check(name, (double[]){1, 0, 0, 0, 0, 1, 0, 1, 0}, 3, 2, NULL);
}

TEST(only_the_plain_lapacke_forms_look_for_nan) {
    for (routine name = 0; name < ROUTINE_COUNT; name++) {
        const matrix a = matrix_of(2, 2, (double[]){2, 1, 1, 2});
        *at(a, 1, 1) = IS_COMPLEX ? make_scalar(1, NAN) : NAN;
        const bool looks = name == C_GETRF || name == C_GETRFNP || name == C_GETRFNPI;
        assert_int_equal(call(name, a, 2), looks ? -4 : 0);
        assert_true(*at(a, 1, 0) == (looks ? 1 : 0.5));
        free_matrix(a);
    }
}

/* `argument` counts as in Fortran. */
static void check_bad_argument(routine name, matrix a, ordlu_int nfact, int argument) {
    static const char *const names[] = {"GETRF", "GETRFNP", "GETRFNPI", "GETRFNP_BATCH_STRIDED"};
    char expected[sizeof complaint] = "";
    if (is_fortran(name))
        snprintf(expected, sizeof expected, "%c%s %d", toupper(SCALAR_LETTER),
                 names[(name >= GETRFNP) + (name >= GETRFNPI) + (name >= BATCH)], argument);
    assert_int_equal(call(name, a, nfact), is_fortran(name) ? -argument : -argument - 1);
    assert_string_equal(complaint, expected);
}

TEST(bad_arguments_are_numbered_as_the_caller_wrote_them) {
    scalar data[] = {1, 2, 3, 4};
    for (routine name = 0; name < ROUTINE_COUNT; name++) {
        check_bad_argument(name, view(ORDLU_COL_MAJOR, -1, 2, data, 2), 0, 1);
        check_bad_argument(name, view(ORDLU_COL_MAJOR, 2, -1, data, 2), 0, 2);
        check_bad_argument(name, view(ORDLU_COL_MAJOR, 2, 2, data, 1), 2, 4 + is_partial(name));
        if (is_partial(name)) {
            check_bad_argument(name, view(ORDLU_COL_MAJOR, 2, 2, data, 2), -1, 3);
            check_bad_argument(name, view(ORDLU_COL_MAJOR, 2, 2, data, 2), 3, 3);
        }
    }
    assert_int_equal(LAPACKE_MKL(getrfnp)(0, 2, 2, data, 2), -1);
    assert_int_equal(LAPACKE_MKL(getrfnpi)(0, 2, 2, 2, data, 2), -1);
    for (int i = 0; i < COUNT_OF(data); i++)
        assert_true(data[i] == i + 1);
}

TEST(a_failed_allocation_cannot_pass_for_factors) {
    for (routine name = 0; name < ROUTINE_COUNT; name++) {
        /* Not square, since a batch that fails is tried again matrix by matrix. */
        const matrix a = new_matrix(ORDLU_COL_MAJOR, LARGEST + 1, LARGEST, 1);
        watch_allocations(0);
        const ordlu_int info = call(name, a, LARGEST);
        assert_true(seen_allocations().failed);
        assert_int_equal(info, ORDLU_INFO_MEMORY);
        assert_true(is_fortran(name) ? all_nan(a) : frobenius_norm(a) == 0);
        assert_string_equal(complaint, "");
        assert_no_exchanges(name, LARGEST);
        free_matrix(a);
    }
}

/* Two matrices, padded: [2 1; 4 5], and one with a zero pivot. */
TEST(a_batch_is_factored_and_solved) {
    const ordlu_int n = 2, nrhs = 1, lda = 3, stride_a = 7, stride_b = 3, count = 2;
    for (int name = 0; name < COUNT_OF(solve_batch_names); name++) {
        scalar a[] = {2, 4, 9, 1, 5, 9, 9, 1, 1, 9, 1, 1, 9, 9};
        ordlu_int info[2];
        factor_batch_names[name](&n, &n, a, &lda, &stride_a, &count, info);
        assert_true(info[0] == 0 && info[1] == 2);
        for (const char *trans = "NnTtCc"; *trans; trans++) {
            const bool plain = toupper(*trans) == 'N';
            scalar b[] = {plain ? 4 : 10, plain ? 14 : 11, 9, 1, 1, 9};
            solve_batch_names[name](trans, &n, &nrhs, a, &lda, &stride_a, b, &n, &stride_b, &count,
                                    info);
            assert_true(info[0] == 0 && info[1] == 2);
            assert_true(b[0] == 1 && b[1] == 2 && b[2] == 9);
            assert_true(all_nan(view(ORDLU_COL_MAJOR, 2, 1, b + stride_b, 2)));
        }
        solve_batch_names[name]("X", &n, &nrhs, a, &lda, &stride_a, a, &n, &stride_b, &count, info);
        assert_true(info[0] == -1 && info[1] == -1);
        assert_string_equal(complaint + 1, "GETRSNP_BATCH_STRIDED 1");
        factor_batch_names[name](&n, &n, a, &lda, &stride_b, &count, info);
        assert_true(info[0] == -5 && info[1] == -5);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_stay_in_place),
        cmocka_unit_test(a_zero_pivot_leaves_valid_factors),
        cmocka_unit_test(a_refusal_gives_an_index_inside_the_matrix),
        cmocka_unit_test(only_the_plain_lapacke_forms_look_for_nan),
        cmocka_unit_test(bad_arguments_are_numbered_as_the_caller_wrote_them),
        cmocka_unit_test(a_failed_allocation_cannot_pass_for_factors),
        cmocka_unit_test(a_batch_is_factored_and_solved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
