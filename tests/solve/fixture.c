#include "fixture.h"

#include <stdlib.h>

#include "platform/blas_name.h"
#include "support/allocations.h"

enum { UNWRITTEN = -777 };

factored factor_as(matrix a, int layout, ordlu_form form, ordlu_zero zero) {
    factored f = {clone_matrix(a, layout, 1), clone_matrix(a, layout, 2), NULL};
    ordlu_options options = ORDLU_OPTIONS_INIT;
    options.form = form;
    options.zero = zero;
    assert_int_equal(
        TYPED(factor)(layout, a.rows, a.cols, f.lu.data, f.lu.stride, &options, &f.factors),
        ORDLU_OK);
    free_matrix(a);
    return f;
}

factored factor_plainly(matrix a, ordlu_zero zero) {
    return factor_as(a, ORDLU_COL_MAJOR, ORDLU_FORM_GENERAL, zero);
}

void free_factored(factored f) {
    free_matrix(f.a);
    free_matrix(f.lu);
    ordlu_free(f.factors);
}

matrix new_output(factored f, int64_t rows, int64_t cols) {
    const matrix output = new_matrix(layout_of(f.a), rows, cols, 3);
    TYPED(fill)(output, UNWRITTEN);
    return output;
}

bool is_untouched(matrix output) {
    for (int64_t j = 0; j < output.cols; j++)
        for (int64_t i = 0; i < output.rows; i++)
            if (*at(output, i, j) != UNWRITTEN)
                return false;
    return true;
}

matrix oriented(matrix a, ordlu_transpose op) {
    const matrix copy =
        clone_matrix(op == ORDLU_NO_TRANSPOSE ? a : transposed(a), ORDLU_COL_MAJOR, 0);
    for (int64_t k = 0; k < a.rows * a.cols && op == ORDLU_CONJUGATE_TRANSPOSE; k++)
        copy.data[k] = conjugate(copy.data[k]);
    return copy;
}

matrix image(matrix a, ordlu_transpose op, matrix x) {
    const matrix left = oriented(a, op), b = product(left, x);
    free_matrix(left);
    return b;
}

matrix gaussian_matrix(generator *random, int64_t rows, int64_t cols) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, rows, cols, 0);
    for (int64_t k = 0; k < rows * cols * PARTS; k++)
        ((real *)a.data)[k] = (real)random_normal(random);
    return a;
}

matrix laplacian(generator *random, int64_t n, double density) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, n, n, 0);
    for (int64_t j = 0; j < n; j++)
        for (int64_t i = j + 1; i < n; i++)
            if (i == j + 1 || random_chance(random, density)) {
                const real weight = (real)random_between(random, 1, 4);
                *at(a, i, j) = *at(a, j, i) = -weight;
                *at(a, i, i) += weight;
                *at(a, j, j) += weight;
            }
    return a;
}

matrix wilkinson(int64_t n) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, n, n, 0);
    for (int64_t j = 0; j < n; j++)
        for (int64_t i = 0; i < n; i++)
            *at(a, i, j) = i == j || j == n - 1 ? 1 : -(i > j);
    return a;
}

matrix sorted_powers(int64_t rows, int64_t cols) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, rows, cols, 0);
    for (int64_t j = 0; j < cols; j++)
        for (int64_t i = 0; i < rows; i++)
            *at(a, i, j) = (real)pow((double)i / (double)(rows - 1), (double)j);
    return a;
}

void scale_matrix(matrix a, real factor) {
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = 0; i < a.rows; i++)
            *at(a, i, j) *= factor;
}

ordlu_status solve(factored f, ordlu_transpose op, matrix b, matrix *x) {
    const matrix given = clone_matrix(b, layout_of(f.a), 4);
    *x = new_output(f, op == ORDLU_NO_TRANSPOSE ? f.a.cols : f.a.rows, b.cols);
    const ordlu_status status = TYPED(solve)(f.factors, f.lu.data, f.lu.stride, op, b.cols,
                                             given.data, given.stride, x->data, x->stride);
    assert_true(same_bits(given, b));
    free_matrix(given);
    return status;
}

ordlu_status refine(factored f, ordlu_transpose op, matrix b, matrix x, double *backward_error) {
    const matrix given = clone_matrix(b, layout_of(f.a), 4);
    const ordlu_status status =
        TYPED(refine)(f.factors, f.lu.data, f.lu.stride, f.a.data, f.a.stride, op, b.cols,
                      given.data, given.stride, x.data, x.stride, backward_error);
    free_matrix(given);
    return status;
}

outcome linsolve(int layout, matrix a, matrix b, const ordlu_options *options) {
    const matrix given_a = clone_matrix(a, layout, 1), given_b = clone_matrix(b, layout, 2);
    outcome out = {.report = ORDLU_SOLVE_REPORT_INIT, .x = new_matrix(layout, a.cols, b.cols, 3)};
    TYPED(fill)(out.x, 7);
    out.report.independent_columns = out.columns;
    out.status =
        TYPED(linsolve)(layout, a.rows, a.cols, b.cols, given_a.data, given_a.stride, given_b.data,
                        given_b.stride, out.x.data, out.x.stride, options, &out.report);
    assert_true(same_bits(given_a, a) && same_bits(given_b, b));
    free_matrix(given_a);
    free_matrix(given_b);
    return out;
}

ordlu_options with_zero(ordlu_zero zero, double threshold) {
    ordlu_options options = ORDLU_OPTIONS_INIT;
    options.zero = zero;
    options.threshold = threshold;
    return options;
}

matrix image_of_random(generator *random, matrix a, int64_t nrhs) {
    const matrix x = random_matrix(random, a.cols, nrhs), b = product(a, x);
    free_matrix(x);
    return b;
}

matrix bar(int64_t n, const double *stiffness) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, n, n, 0);
    for (int64_t k = 0; k < n; k++) {
        *at(a, k, k) = (real)(stiffness[k] + stiffness[k + 1]);
        if (k > 0)
            *at(a, k, k - 1) = *at(a, k - 1, k) = (real)-stiffness[k];
    }
    return a;
}

matrix queue(int64_t n, double service) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, n, n, 0);
    for (int64_t k = 1; k < n; k++) {
        *at(a, k, k - 1) = 1;
        *at(a, k - 1, k) = (real)(service * (double)k);
        *at(a, k - 1, k - 1) -= 1;
        *at(a, k, k) -= *at(a, k - 1, k);
    }
    return a;
}

matrix null_space(factored f, ordlu_transpose op) {
    const int64_t n = op == ORDLU_NO_TRANSPOSE ? f.a.cols : f.a.rows;
    const matrix basis = new_output(f, n, n - ordlu_rank(f.factors));
    assert_int_equal(
        TYPED(null_space)(f.factors, f.lu.data, f.lu.stride, op, basis.data, basis.stride),
        ORDLU_OK);
    return basis;
}

double residual_against(factored f, matrix a) {
    double residual = NAN;
    assert_int_equal(
        TYPED(residual)(f.factors, f.lu.data, f.lu.stride, a.data, a.stride, &residual), ORDLU_OK);
    return residual;
}

static double column_backward_error(matrix a, matrix x, matrix b) {
    long double a_norm = 0, x_norm = 0, b_norm = 0, r_norm = 0;
    for (int64_t k = 0; k < a.cols; k++)
        x_norm = fmaxl(x_norm, magnitude(*at(x, k, 0)));
    for (int64_t i = 0; i < a.rows; i++) {
        long double _Complex r = *at(b, i, 0);
        long double row_sum = 0;
        for (int64_t k = 0; k < a.cols; k++) {
            r -= (long double _Complex) * at(a, i, k) * *at(x, k, 0);
            row_sum += magnitude(*at(a, i, k));
        }
        a_norm = fmaxl(a_norm, row_sum);
        b_norm = fmaxl(b_norm, magnitude(*at(b, i, 0)));
        r_norm = fmaxl(r_norm, cabsl(r));
    }
    return r_norm == 0 ? 0 : (double)(r_norm / (a_norm * x_norm + b_norm));
}

double backward_error_of(matrix a, matrix x, matrix b) {
    assert_true(all_finite(x));
    double worst = 0;
    for (int64_t j = 0; j < b.cols; j++)
        worst = fmax(
            worst, column_backward_error(a, column_range(x, j, j + 1), column_range(b, j, j + 1)));
    return worst;
}

#define GESV BLAS_NAME(PASTE(SCALAR_PREFIX, gesv, _))
void GESV(const ordlu_int *n, const ordlu_int *nrhs, scalar *a, const ordlu_int *lda,
          ordlu_int *ipiv, scalar *b, const ordlu_int *ldb, ordlu_int *info);

double pivoted_backward_error(matrix a, matrix b) {
    const matrix lu = clone_matrix(a, ORDLU_COL_MAJOR, 0), x = clone_matrix(b, ORDLU_COL_MAJOR, 0);
    const ordlu_int n = (ordlu_int)a.rows, nrhs = (ordlu_int)b.cols;
    ordlu_int *ipiv = allocate(n, sizeof *ipiv), info = -1;
    GESV(&n, &nrhs, lu.data, &n, ipiv, x.data, &n, &info);
    assert_int_equal(info, 0);
    const double error = backward_error_of(a, x, b);
    free(ipiv);
    free_matrix(lu);
    free_matrix(x);
    return error;
}
