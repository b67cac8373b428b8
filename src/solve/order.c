#include "solve/order.h"

#include <string.h>

/* Few enough columns of a column-major array that their lines stay in the first-level cache, and
 * few enough rows of a row-major one that their pages stay in the TLB. */
enum { STRIP_COLUMNS = 8, BAND_ROWS = 256 };

static int64_t row_at(const int64_t *order, int64_t i) {
    return order ? order[i] : i;
}

void TYPED(copy_rows)(int64_t count, matrix from, const int64_t *from_order, matrix to,
                      const int64_t *to_order) {
    if (!from.row_major && !to.row_major) {
        for (int64_t j = 0; j < to.cols && count > 0; j++) {
            const scalar *source = at(from, 0, j);
            scalar *target = at(to, 0, j);
            for (int64_t i = 0; i < count; i++)
                target[row_at(to_order, i)] = source[row_at(from_order, i)];
        }
        return;
    }
    if (from.row_major && to.row_major && to.cols > STRIP_COLUMNS) {
        for (int64_t i = 0; i < count; i++)
            memcpy(at(to, row_at(to_order, i), 0), at(from, row_at(from_order, i), 0),
                   (size_t)to.cols * sizeof(scalar));
        return;
    }
    const int64_t from_step = from.row_major ? 1 : from.stride,
                  to_step = to.row_major ? 1 : to.stride;
    for (int64_t top = 0; top < count; top += BAND_ROWS)
        for (int64_t first = 0; first < to.cols; first += STRIP_COLUMNS)
            for (int64_t i = top; i < min64(top + BAND_ROWS, count); i++) {
                const scalar *source = at(from, row_at(from_order, i), first);
                scalar *target = at(to, row_at(to_order, i), first);
                for (int64_t j = 0; j < min64(STRIP_COLUMNS, to.cols - first); j++)
                    target[j * to_step] = source[j * from_step];
            }
}

void TYPED(conjugate_if)(bool wanted, matrix a) {
    a = as_stored(a);
    for (int64_t j = 0; j < a.cols && IS_COMPLEX && wanted; j++)
        for (int64_t i = 0; i < a.rows; i++)
            *at(a, i, j) = conjugate(*at(a, i, j));
}
