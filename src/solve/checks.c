#include "checks.h"

#include "error.h"

ordlu_status TYPED(check_packed)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                                 matrix *packed) {
    if (!factors)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "factors is NULL");
    if (factors->scalar_letter && factors->scalar_letter != SCALAR_LETTER)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                          "factors came from ordlu_%cfactor, but this call is for type %c",
                          factors->scalar_letter, SCALAR_LETTER);
    if (!ordlu_exists(factors, factors->form))
        return ORDLU_NO_LU;
    if (!factors->scalar_letter)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                          "factors came from ordlu_?analyze, which keeps no L and U");
    *packed = view(factors->layout, factors->rows, factors->cols, lu, ldlu);
    return TYPED(check_output)("lu", *packed);
}

ordlu_status TYPED(check_output)(const char *name, matrix a) {
    return ordlu_check_array(name, a.row_major ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR, a.rows, a.cols,
                             a.data, a.stride);
}

/* x * 0 is 0 for a finite x and NaN otherwise; unlike a test of each entry, it vectorizes. */
static bool all_finite(const real *x, int64_t count) {
    real sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t i = 0; i < count; i++)
        sum += x[i] * 0;
    return sum == 0;
}

static bool find_not_finite(matrix a, int64_t *row, int64_t *column) {
    const matrix stored = as_stored(a);
    if (stored.stride == stored.rows && all_finite((const real *)a.data, a.rows * a.cols * PARTS))
        return false;
    for (int64_t j = 0; j < stored.cols && !is_empty(a); j++) {
        const scalar *line = at(stored, 0, j);
        if (all_finite((const real *)line, stored.rows * PARTS))
            continue;
        int64_t i = 0;
        while (is_finite(line[i]))
            i++;
        *row = a.row_major ? j : i;
        *column = a.row_major ? i : j;
        return true;
    }
    return false;
}

ordlu_status TYPED(check_input)(const char *name, matrix a) {
    const ordlu_status status = TYPED(check_output)(name, a);
    int64_t row = 0, column = 0;
    if (status != ORDLU_OK || !find_not_finite(a, &row, &column))
        return status;
    const scalar entry = *at(a, row, column);
    return ordlu_fail_not_finite(name, row, column,
                                 isnan(real_part(entry)) || isnan(imaginary_part(entry)));
}

bool TYPED(stayed_finite)(matrix a) {
    int64_t row = 0, column = 0;
    return !find_not_finite(a, &row, &column);
}

ordlu_status TYPED(check_result)(const char *name, matrix a) {
    return TYPED(stayed_finite)(a) ? ORDLU_OK : TYPED(fail_result)(name, a);
}

ordlu_status TYPED(fail_result)(const char *name, matrix a) {
    TYPED(fill)(a, make_scalar(NAN, NAN));
    return ordlu_fail(ORDLU_ERROR_OVERFLOW, "computing %s overflowed the scalar type", name);
}
