#include "families.h"

matrix identity_times(int64_t rows, int64_t cols, scalar value) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, rows, cols, 0);
    for (int64_t k = 0; k < min64(rows, cols); k++)
        *at(a, k, k) = value;
    return a;
}

matrix sparse_triangle(generator *random, int64_t rows, int64_t cols, bool unit_diagonal) {
    const matrix l = identity_times(rows, cols, unit_diagonal ? 1 : 0);
    for (int64_t j = 0; j < cols; j++)
        for (int64_t i = j; i < rows; i++)
            if (random_chance(random, 0.1))
                *at(l, i, j) = 1;
    return l;
}

matrix product_of_triangles(matrix l, matrix transposed_u) {
    const matrix a = product(l, transposed(transposed_u));
    free_matrix(l);
    free_matrix(transposed_u);
    return a;
}

void scale_matrix(matrix a, int exponent) {
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = 0; i < a.rows; i++)
            *at(a, i, j) = make_scalar(REAL_MATH(ldexp)(real_part(*at(a, i, j)), exponent),
                                       REAL_MATH(ldexp)(imaginary_part(*at(a, i, j)), exponent));
}

void scale_lines_at_random(generator *random, matrix a, int spread) {
    for (int64_t i = 0; i < a.rows; i++)
        scale_matrix(row_range(a, i, i + 1), (int)random_between(random, -spread, spread));
    for (int64_t j = 0; j < a.cols; j++)
        scale_matrix(column_range(a, j, j + 1), (int)random_between(random, -spread, spread));
}
