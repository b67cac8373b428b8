/* ordlu_?unpack_band */
#include <stdlib.h>

#include "band/terms.h"
#include "base/error.h"

/* A compressed sparse matrix as it is written, or only counted. */
typedef struct {
    int64_t *indices;
    scalar *values;
    int64_t count;
    bool is_finite;
} sparse_output;

static void append(sparse_output *out, int64_t index, scalar value) {
    if (value == 0)
        return;
    out->is_finite &= is_finite(value);
    if (out->values) {
        out->indices[out->count] = index;
        out->values[out->count] = value;
    }
    out->count++;
}

static void append_l(sparse_output *out, band lu, ordlu_pivot pivot, const int64_t *column_of,
                     bool takes_scale) {
    const scalar scale = *band_at(lu, pivot.row, pivot.column);
    append(out, pivot.row, takes_scale ? scale : 1);
    for (int64_t i = pivot.row + 1; i < band_bottom(lu, pivot.column); i++) {
        const scalar entry = *band_at(lu, i, pivot.column);
        if (column_of[i] > pivot.column)
            append(out, i, takes_scale ? entry * scale : entry);
    }
}

static void append_u(sparse_output *out, band lu, ordlu_pivot pivot, bool gives_scale) {
    const scalar scale = *band_at(lu, pivot.row, pivot.column);
    append(out, pivot.column, gives_scale ? 1 : scale);
    for (int64_t j = pivot.column + 1; j < band_bottom(band_transposed(lu), pivot.row); j++) {
        const scalar entry = *band_at(lu, pivot.row, j);
        append(out, j, gives_scale ? entry / scale : entry);
    }
}

/* Where a unit form exists its slots are the lesser index of each pivot, so they rise with the
 * general form's. */
static void append_slots(sparse_output *out, const ordlu_factors *factors, band lu, bool upper,
                         const int64_t *column_of, int64_t *starts) {
    const bool unit_upper = factors->form == ORDLU_FORM_UNIT_UPPER;
    const int64_t slots = ordlu_slots(factors);
    for (int64_t slot = 0, t = 0; slot < slots; slot++) {
        starts[slot] = out->count;
        if (t == factors->rank || slot_of(factors, t) != slot)
            append(out, slot, upper == unit_upper);
        else if (upper)
            append_u(out, lu, factors->pivots[t++], unit_upper);
        else
            append_l(out, lu, factors->pivots[t++], column_of, unit_upper);
    }
    starts[slots] = out->count;
}

static ordlu_status check_result(const ordlu_factors *factors) {
    if (!factors)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "factors is NULL");
    if (!factors->is_band)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                          "factors is not the result of a band: use ordlu_%cunpack", SCALAR_LETTER);
    if (factors->scalar_letter != SCALAR_LETTER)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "factors is not a result of ordlu_%cfactor_band",
                          SCALAR_LETTER);
    return ORDLU_OK;
}

ordlu_status TYPED(unpack_band)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                                bool upper, int64_t *starts, int64_t *indices, scalar *values) {
    ordlu_status status = check_result(factors);
    if (status == ORDLU_OK)
        status = ordlu_check_band("lu", factors->layout, factors->rows, factors->cols, factors->kl,
                                  factors->ku, lu, ldlu);
    if (status != ORDLU_OK)
        return status;
    if (!starts)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "starts is NULL");
    if (!indices != !values)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "only one of indices and values is NULL");
    if (!ordlu_exists(factors, factors->form))
        return ORDLU_NO_LU;

    const band packed = band_view(factors->layout == ORDLU_ROW_MAJOR, factors->rows, factors->cols,
                                  factors->kl, factors->ku, lu, ldlu);
    int64_t *column_of = upper ? NULL : TYPED(pivot_columns_of_rows)(factors, packed);
    if (!upper && !column_of)
        return ordlu_fail_memory();
    sparse_output out = {indices, values, 0, true};
    append_slots(&out, factors, packed, upper, column_of, starts);
    free(column_of);
    if (out.is_finite)
        return ORDLU_OK;
    for (int64_t k = 0; values && k < out.count; k++)
        values[k] = make_scalar(NAN, NAN);
    return ordlu_fail(ORDLU_ERROR_OVERFLOW, "%s overflows in this form", upper ? "U" : "L");
}
