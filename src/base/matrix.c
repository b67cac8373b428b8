#include "base/matrix.h"

#include <string.h>

/* Short enough that the lines of both sides stay in the first-level cache. */
enum { TRANSPOSE_STRIP = 8 };

/* Both views are column-major. */
static void transpose(matrix from, matrix to) {
    int64_t j = 0;
    for (; j + TRANSPOSE_STRIP <= from.cols; j += TRANSPOSE_STRIP)
        for (int64_t i = 0; i < from.rows; i++)
            for (int64_t k = j; k < j + TRANSPOSE_STRIP; k++)
                to.data[k + i * to.stride] = from.data[i + k * from.stride];
    for (; j < from.cols; j++)
        for (int64_t i = 0; i < from.rows; i++)
            to.data[j + i * to.stride] = from.data[i + j * from.stride];
}

void TYPED(copy)(matrix from, matrix to) {
    if (is_empty(from) || from.data == to.data)
        return;
    const matrix source = as_stored(from), target = as_stored(to);
    if (from.row_major != to.row_major) {
        transpose(source, target);
        return;
    }
    for (int64_t j = 0; j < source.cols; j++)
        memmove(at(target, 0, j), at(source, 0, j), (size_t)source.rows * sizeof(scalar));
}

void TYPED(fill)(matrix a, scalar value) {
    if (is_empty(a))
        return;
    a = as_stored(a);
    for (int64_t j = 0; j < a.cols; j++) {
        scalar *column = at(a, 0, j);
        for (int64_t i = 0; i < a.rows; i++)
            column[i] = value;
    }
}
