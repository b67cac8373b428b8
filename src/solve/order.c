#include "solve/order.h"

#include <string.h>

/* Few enough columns of a column-major array that their lines stay in the first-level cache. */
enum { COPY_STRIP = 8 };

void TYPED(list_in_order)(const ordlu_factors *factors, bool rows, int64_t *order) {
    const int64_t *with_pivot = rows ? factors->independent_rows : factors->independent_columns;
    for (int64_t t = 0; t < factors->rank; t++)
        order[t] = rows ? factors->pivots[t].row : factors->pivots[t].column;
    int64_t passed = 0;
    for (int64_t i = 0; i < (rows ? factors->rows : factors->cols); i++) {
        if (passed < factors->rank && with_pivot[passed] == i)
            passed++;
        else
            order[factors->rank + i - passed] = i;
    }
}

void TYPED(copy_rows)(int64_t count, matrix from, const int64_t *from_order, matrix to,
                      const int64_t *to_order) {
    const int64_t from_step = from.row_major ? 1 : from.stride,
                  to_step = to.row_major ? 1 : to.stride;
    const bool whole_rows = from.row_major && to.row_major && to.cols > COPY_STRIP;
    for (int64_t first = 0; first < to.cols; first += whole_rows ? to.cols : COPY_STRIP)
        for (int64_t i = 0; i < count; i++) {
            const scalar *source = at(from, from_order ? from_order[i] : i, first);
            scalar *target = at(to, to_order ? to_order[i] : i, first);
            if (whole_rows)
                memcpy(target, source, (size_t)to.cols * sizeof(scalar));
            else
                for (int64_t j = 0; j < min64(COPY_STRIP, to.cols - first); j++)
                    target[j * to_step] = source[j * from_step];
        }
}

void TYPED(conjugate_if)(bool wanted, matrix a) {
    a = as_stored(a);
    for (int64_t j = 0; j < a.cols && IS_COMPLEX && wanted; j++)
        for (int64_t i = 0; i < a.rows; i++)
            *at(a, i, j) = conjugate(*at(a, i, j));
}
