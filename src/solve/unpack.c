#include "solve/unpack.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "solve/checks.h"
#include "solve/order.h"

/* Copies the entries with i - j >= offset, and clears the others. */
static void copy_below(matrix from, int64_t offset, matrix to) {
    if (is_empty(to))
        return;
    const matrix source = as_stored(from), target = as_stored(to);
    const int64_t length = target.rows;
    for (int64_t k = 0; k < target.cols; k++) {
        const int64_t edge = max64(0, min64(length, to.row_major ? k - offset + 1 : k + offset));
        const int64_t first = to.row_major ? 0 : edge, end = to.row_major ? edge : length;
        scalar *line = at(target, 0, k);
        memset(line, 0, (size_t)first * sizeof(scalar));
        memcpy(line + first, at(source, 0, k) + first, (size_t)(end - first) * sizeof(scalar));
        memset(line + end, 0, (size_t)(length - end) * sizeof(scalar));
    }
}

void TYPED(unpack_lower)(const ordlu_factors *factors, matrix packed, int64_t row, int64_t slot,
                         matrix to) {
    copy_below(block(packed, row, slot, to.rows, to.cols), slot - row + 1, to);
    const int64_t first = max64(row, slot), end = min64(row + to.rows, slot + to.cols);
    for (int64_t t = 0; t < factors->rank && first < end; t++) {
        const int64_t s = slot_of(factors, t);
        if (s >= first && s < end && (s == factors->pivots[t].row || has_moved(factors, true)))
            *at(to, s - row, s - slot) = 1;
    }
}

void TYPED(unpack_upper)(matrix packed, int64_t slot, int64_t column, matrix to) {
    copy_below(transposed(block(packed, slot, column, to.rows, to.cols)), slot - column,
               transposed(to));
}

static void set_unit_diagonal(matrix a) {
    for (int64_t s = 0; s < min64(a.rows, a.cols); s++)
        *at(a, s, s) = 1;
}

/* Multiplies or divides, below the diagonal or on it, each column of `factor` by its slot's pivot,
 * which the unit-upper form has on the diagonal of `packed`. */
static void rescale(matrix packed, bool divide, matrix factor) {
    enum { STRIP = 16 };
    for (int64_t first = 0; first < factor.cols; first += STRIP)
        for (int64_t i = first; i < factor.rows; i++)
            for (int64_t s = first; s < min64(min64(first + STRIP, factor.cols), i + 1); s++) {
                scalar *entry = at(factor, i, s);
                if (*entry != 0)
                    *entry = divide ? *entry / *at(packed, s, s) : *entry * *at(packed, s, s);
            }
}

/* Puts the rows of L, or those of U transposed, back where they are in A. */
static ordlu_status write_shuffled(const ordlu_factors *factors, bool is_l, matrix packed,
                                   matrix factor) {
    int64_t *order = malloc((size_t)factor.rows * sizeof *order);
    if (!order)
        return ordlu_fail_memory();
    ordlu_list_in_order(factors, is_l, order);
    TYPED(copy_rows)(factor.rows, packed, NULL, factor, order);
    for (int64_t t = 0; t < factor.cols; t++) {
        TYPED(fill)(block(factor, order[t], t + 1, 1, factor.cols - t - 1), 0);
        if (is_l)
            *at(factor, order[t], t) = 1;
    }
    free(order);
    return TYPED(check_result)(is_l ? "l" : "u", factor);
}

static ordlu_status write_lower(const ordlu_factors *factors, matrix packed, matrix lower) {
    if (has_moved(factors, true) && !is_empty(lower))
        return write_shuffled(factors, true, packed, lower);
    TYPED(unpack_lower)(factors, packed, 0, 0, lower);
    if (factors->form == ORDLU_FORM_UNIT_LOWER)
        set_unit_diagonal(lower);
    if (factors->form == ORDLU_FORM_UNIT_UPPER)
        rescale(packed, false, lower);
    return TYPED(check_result)("l", lower);
}

static ordlu_status write_upper(const ordlu_factors *factors, matrix packed, matrix upper) {
    if (has_moved(factors, false) && !is_empty(upper))
        return write_shuffled(factors, false, transposed(packed), transposed(upper));
    TYPED(unpack_upper)(packed, 0, 0, upper);
    if (factors->form == ORDLU_FORM_UNIT_UPPER) {
        rescale(packed, true, transposed(upper));
        set_unit_diagonal(upper);
    }
    return TYPED(check_result)("u", upper);
}

ordlu_status TYPED(unpack)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu, scalar *l,
                           int64_t ldl, scalar *u, int64_t ldu) {
    coefficients stored;
    ordlu_status status = TYPED(check_packed)(factors, lu, ldlu, &stored);
    if (status != ORDLU_OK)
        return status;
    if (stored.is_band)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "factors are of a band: use ordlu_?unpack_band");
    const matrix packed = stored.whole;
    const matrix lower = view(factors->layout, packed.rows, ordlu_slots(factors), l, ldl);
    const matrix upper = view(factors->layout, ordlu_slots(factors), packed.cols, u, ldu);
    if (l)
        status = TYPED(check_output)("l", lower);
    if (u && status == ORDLU_OK)
        status = TYPED(check_output)("u", upper);
    if (l && status == ORDLU_OK)
        status = write_lower(factors, packed, lower);
    if (u && status == ORDLU_OK)
        status = write_upper(factors, packed, upper);
    return status;
}
