/* Matrices of this translation unit's scalar type, and plain arithmetic to check the library by.
 * Of the library they use only the index arithmetic of matrix.h. */
#ifndef ORDLU_TESTS_MATRICES_H
#define ORDLU_TESTS_MATRICES_H

#include "base/matrix.h"
#include "check.h"
#include "random.h"

/* A matrix of zeros. `padding` entries lie between its lines, and hold a NaN that poisons whatever
 * reads it. The allocation ends at the last entry, so that AddressSanitizer sees any overrun. */
matrix new_matrix(int layout, int64_t rows, int64_t cols, int64_t padding);

matrix clone_matrix(matrix a, int layout, int64_t padding);

/* Column-major, from values listed row by row. */
matrix matrix_of(int64_t rows, int64_t cols, const double *values);

/* Asserts that the padding is untouched, then frees the matrix. */
void free_matrix(matrix a);

static inline int layout_of(matrix a) {
    return a.row_major ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR;
}

/* Each part is uniform in [-1, 1). */
scalar random_scalar(generator *random);

/* Column-major, of random_scalar entries. */
matrix random_matrix(generator *random, int64_t rows, int64_t cols);

/* A random_matrix whose diagonal dominates its rows and columns. */
matrix dominant_matrix(generator *random, int64_t rows, int64_t cols);

/* A B, column-major, summed in double precision. */
matrix product(matrix a, matrix b);

/* These two are NaN where any entry is. The distance is |A - B| / |B|, or |A| where B is 0. */
double frobenius_norm(matrix a);
double relative_distance(matrix a, matrix b);

/* The relative_distance of L U from A. */
double product_distance(matrix l, matrix u, matrix a);

/* Each compares shapes too. same_values takes -0 for 0, and a NaN for different from anything. */
bool same_values(matrix a, matrix b);
bool same_bits(matrix a, matrix b);

bool all_finite(matrix a);
bool all_nan(matrix a);

#endif
