/* A view of a dense matrix in either layout. The kernels need no more, so a change to the public
 * header does not compile them again. */
#ifndef ORDLU_BASE_BLOCK_H
#define ORDLU_BASE_BLOCK_H

#include "base/index.h"
#include "base/scalar.h"

typedef struct {
    scalar *data;
    int64_t rows, cols, stride;
    bool row_major;
} matrix;

/* A matrix without padding. */
static inline matrix dense(scalar *data, int64_t rows, int64_t cols, bool row_major) {
    return (matrix){data, rows, cols, max64(1, row_major ? cols : rows), row_major};
}

static inline scalar *at(matrix a, int64_t i, int64_t j) {
    return a.data + (a.row_major ? i * a.stride + j : i + j * a.stride);
}

static inline matrix block(matrix a, int64_t i, int64_t j, int64_t rows, int64_t cols) {
    return (matrix){rows > 0 && cols > 0 ? at(a, i, j) : a.data, rows, cols, a.stride, a.row_major};
}

static inline matrix row_range(matrix a, int64_t first, int64_t end) {
    return block(a, first, 0, end - first, a.cols);
}

static inline matrix column_range(matrix a, int64_t first, int64_t end) {
    return block(a, 0, first, a.rows, end - first);
}

static inline matrix transposed(matrix a) {
    return (matrix){a.data, a.cols, a.rows, a.stride, !a.row_major};
}

/* The same memory as a column-major matrix. */
static inline matrix as_stored(matrix a) {
    return a.row_major ? transposed(a) : a;
}

static inline bool is_empty(matrix a) {
    return a.rows == 0 || a.cols == 0;
}

#endif
