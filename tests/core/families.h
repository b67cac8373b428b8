/* Matrices that several of the engine's tests build. */
#ifndef ORDLU_TESTS_FAMILIES_H
#define ORDLU_TESTS_FAMILIES_H

#include "support/matrices.h"

matrix identity_times(int64_t rows, int64_t cols, scalar value);

/* Lower triangular, a tenth of it ones. */
matrix sparse_triangle(generator *random, int64_t rows, int64_t cols, bool unit_diagonal);

/* Frees the factors. The second is given as its transpose. */
matrix product_of_triangles(matrix l, matrix transposed_u);

/* Multiplies A by 2^exponent. */
void scale_matrix(matrix a, int exponent);

/* Scales each row and each column by its own power of two, from 2^-spread to 2^spread. */
void scale_lines_at_random(generator *random, matrix a, int spread);

#endif
