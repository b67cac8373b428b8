#include "solve/checks.h"

#include "base/error.h"

ordlu_status TYPED(check_packed)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                                 coefficients *packed) {
    if (!factors)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "factors is NULL");
    if (factors->scalar_letter && factors->scalar_letter != SCALAR_LETTER)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                          "factors came from ordlu_%cfactor, but this call is for type %c",
                          factors->scalar_letter, SCALAR_LETTER);
    if (!factors->is_band && !ordlu_exists(factors, factors->form))
        return ORDLU_NO_LU;
    if (!factors->scalar_letter)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                          "factors came from ordlu_?analyze, which keeps no L and U");
    return TYPED(check_stored)("lu", storage_of(factors), lu, ldlu, packed);
}

ordlu_status TYPED(check_stored)(const char *name, storage s, const scalar *data, int64_t stride,
                                 coefficients *stored) {
    const ordlu_status status =
        s.is_band ? ordlu_check_band(name, s.layout, s.rows, s.cols, s.kl, s.ku, data, stride)
                  : ordlu_check_array(name, s.layout, s.rows, s.cols, data, stride);
    if (status == ORDLU_OK)
        *stored = view_as(s, data, stride);
    return status;
}

ordlu_status TYPED(check_finite)(const char *name, coefficients a) {
    ordlu_pivot bad = TYPED(find_not_finite)(a.whole, true);
    for (int64_t j = 0; a.is_band && j < a.entries.cols && bad.row < 0; j++)
        for (int64_t i = band_bottom(a.entries, j) - 1; i >= band_top(a.entries, j); i--)
            bad = is_finite(*band_at(a.entries, i, j)) ? bad : (ordlu_pivot){i, j};
    return bad.row < 0
               ? ORDLU_OK
               : TYPED(fail_not_finite)(name, bad, *band_at(a.entries, bad.row, bad.column));
}

ordlu_status TYPED(check_output)(const char *name, matrix a) {
    return ordlu_check_array(name, a.row_major ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR, a.rows, a.cols,
                             a.data, a.stride);
}

ordlu_status TYPED(check_input)(const char *name, matrix a) {
    const ordlu_status status = TYPED(check_output)(name, a);
    return status == ORDLU_OK ? TYPED(check_finite)(name, dense_coefficients(a)) : status;
}

ordlu_status TYPED(check_result)(const char *name, matrix a) {
    return is_all_finite(a) ? ORDLU_OK : TYPED(fail_result)(name, a);
}

ordlu_status TYPED(fail_result)(const char *name, matrix a) {
    TYPED(fill)(a, make_scalar(NAN, NAN));
    return ordlu_fail(ORDLU_ERROR_OVERFLOW, "computing %s overflowed the scalar type", name);
}
