/* Views of a caller's arrays, and copies between views. */
#ifndef ORDLU_BASE_MATRIX_H
#define ORDLU_BASE_MATRIX_H

#include "base/block.h"
#include "ordlu.h"

/* Views carry no const: a function that only reads one says so. */
static inline matrix view(int layout, int64_t rows, int64_t cols, const scalar *data,
                          int64_t stride) {
    return (matrix){(scalar *)data, rows, cols, stride, layout == ORDLU_ROW_MAJOR};
}

/* The views have one shape and any layouts. They may overlap only where `to` is the same rows of
 * the same matrix, no further right. */
void TYPED(copy)(matrix from, matrix to);

void TYPED(fill)(matrix a, scalar value);

#endif
