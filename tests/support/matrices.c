#include "matrices.h"

#include <stdlib.h>
#include <string.h>

#include "allocations.h"

/* Repeated, this byte is a NaN in either precision, and not the one that arithmetic makes. */
enum { PADDING_BYTE = 0xff };

/* The last line has no padding. */
static unsigned char *padding_after(matrix stored, int64_t line) {
    return (unsigned char *)(stored.data + line * stored.stride + stored.rows);
}

static size_t padding_bytes(matrix stored) {
    return (size_t)(stored.stride - stored.rows) * sizeof(scalar);
}

matrix new_matrix(int layout, int64_t rows, int64_t cols, int64_t padding) {
    matrix a = view(layout, rows, cols, NULL, 0);
    const int64_t length = as_stored(a).rows, lines = as_stored(a).cols;
    a.stride = max64(1, length + padding);
    a.data = allocate((lines - 1) * a.stride + length, sizeof(scalar));
    for (int64_t line = 0; line < lines - 1; line++)
        memset(padding_after(as_stored(a), line), PADDING_BYTE, padding_bytes(as_stored(a)));
    return a;
}

matrix clone_matrix(matrix a, int layout, int64_t padding) {
    const matrix clone = new_matrix(layout, a.rows, a.cols, padding);
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = 0; i < a.rows; i++)
            *at(clone, i, j) = *at(a, i, j);
    return clone;
}

matrix matrix_of(int64_t rows, int64_t cols, const double *values) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, rows, cols, 0);
    for (int64_t k = 0; k < rows * cols; k++)
        *at(a, k / cols, k % cols) = (real)values[k];
    return a;
}

void free_matrix(matrix a) {
    const matrix stored = as_stored(a);
    bool padding_is_untouched = true;
    for (int64_t line = 0; line < stored.cols - 1; line++)
        for (size_t byte = 0; byte < padding_bytes(stored); byte++)
            if (padding_after(stored, line)[byte] != PADDING_BYTE)
                padding_is_untouched = false;
    free(a.data);
    assert_true(padding_is_untouched);
}

scalar random_scalar(generator *random) {
    const real re = (real)random_uniform(random);
    return make_scalar(re, IS_COMPLEX ? (real)random_uniform(random) : 0);
}

matrix random_matrix(generator *random, int64_t rows, int64_t cols) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, rows, cols, 0);
    for (int64_t k = 0; k < rows * cols; k++)
        a.data[k] = random_scalar(random);
    return a;
}

matrix dominant_matrix(generator *random, int64_t rows, int64_t cols) {
    const matrix a = random_matrix(random, rows, cols);
    for (int64_t k = 0; k < min64(rows, cols); k++)
        *at(a, k, k) += (real)(2 * max64(rows, cols));
    return a;
}

matrix product(matrix a, matrix b) {
    assert_int_equal(a.cols, b.rows);
    const matrix left = clone_matrix(a, ORDLU_COL_MAJOR, 0);
    const matrix c = new_matrix(ORDLU_COL_MAJOR, a.rows, b.cols, 0);
    double *re = allocate(2 * a.rows, sizeof *re), *im = re + a.rows;
    const bool may_skip_zeros = all_finite(a);
    for (int64_t j = 0; j < b.cols; j++) {
        memset(re, 0, 2 * (size_t)a.rows * sizeof *re);
        for (int64_t k = 0; k < a.cols; k++) {
            const double b_re = real_part(*at(b, k, j)), b_im = imaginary_part(*at(b, k, j));
            if (may_skip_zeros && b_re == 0 && b_im == 0)
                continue;
            const real *parts = (const real *)(left.data + k * a.rows);
            for (int64_t i = 0; i < a.rows; i++) {
                re[i] += parts[PARTS * i] * b_re;
                if (IS_COMPLEX) {
                    re[i] -= parts[PARTS * i + 1] * b_im;
                    im[i] += parts[PARTS * i] * b_im + parts[PARTS * i + 1] * b_re;
                }
            }
        }
        for (int64_t i = 0; i < a.rows; i++)
            *at(c, i, j) = make_scalar((real)re[i], (real)im[i]);
    }
    free(re);
    free_matrix(left);
    return c;
}

/* |A - B|, or |A| without B. Long double keeps the squares of extreme entries in range. */
static long double distance(matrix a, const matrix *b) {
    long double sum = 0;
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = 0; i < a.rows; i++) {
            const scalar difference = *at(a, i, j) - (b ? *at(*b, i, j) : 0);
            const long double re = real_part(difference), im = imaginary_part(difference);
            sum += re * re + im * im;
        }
    return sqrtl(sum);
}

double frobenius_norm(matrix a) {
    return (double)distance(a, NULL);
}

static bool same_shape(matrix a, matrix b) {
    return a.rows == b.rows && a.cols == b.cols;
}

double relative_distance(matrix a, matrix b) {
    assert_true(same_shape(a, b));
    const long double norm = distance(b, NULL);
    return (double)(distance(a, &b) / (norm == 0 ? 1 : norm));
}

double product_distance(matrix l, matrix u, matrix a) {
    const matrix lu = product(l, u);
    const double result = relative_distance(lu, a);
    free_matrix(lu);
    return result;
}

static bool all_pairs(matrix a, matrix b, bool (*holds)(const scalar *, const scalar *)) {
    bool all = same_shape(a, b);
    for (int64_t j = 0; j < a.cols && all; j++)
        for (int64_t i = 0; i < a.rows && all; i++)
            all = holds(at(a, i, j), at(b, i, j));
    return all;
}

static bool equal_values(const scalar *x, const scalar *y) {
    return *x == *y;
}

static bool equal_bits(const scalar *x, const scalar *y) {
    return memcmp((const unsigned char *)x, (const unsigned char *)y, sizeof *x) == 0;
}

static bool both_finite(const scalar *x, const scalar *y) {
    return is_finite(*x) && is_finite(*y);
}

static bool both_nan(const scalar *x, const scalar *y) {
    return isnan(real_part(*x)) && isnan(real_part(*y));
}

bool same_values(matrix a, matrix b) {
    return all_pairs(a, b, equal_values);
}

bool same_bits(matrix a, matrix b) {
    return all_pairs(a, b, equal_bits);
}

bool all_finite(matrix a) {
    return all_pairs(a, a, both_finite);
}

bool all_nan(matrix a) {
    return all_pairs(a, a, both_nan);
}
