#include "solve/checks.h"

#include "base/error.h"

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

ordlu_status TYPED(check_input)(const char *name, matrix a) {
    const ordlu_status status = TYPED(check_output)(name, a);
    if (status != ORDLU_OK)
        return status;
    const ordlu_pivot bad = TYPED(find_not_finite)(a, true);
    return bad.row < 0 ? ORDLU_OK : TYPED(fail_not_finite)(name, bad, *at(a, bad.row, bad.column));
}

ordlu_status TYPED(check_result)(const char *name, matrix a) {
    return is_all_finite(a) ? ORDLU_OK : TYPED(fail_result)(name, a);
}

ordlu_status TYPED(fail_result)(const char *name, matrix a) {
    TYPED(fill)(a, make_scalar(NAN, NAN));
    return ordlu_fail(ORDLU_ERROR_OVERFLOW, "computing %s overflowed the scalar type", name);
}
