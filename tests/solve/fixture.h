/* A factored matrix, and the calls under test on matrices of any layout. */
#ifndef ORDLU_TESTS_SOLVE_FIXTURE_H
#define ORDLU_TESTS_SOLVE_FIXTURE_H

#include "groups.h"
#include "support/matrices.h"

typedef struct {
    matrix a, lu;
    ordlu_factors *factors;
} factored;

/* Each frees `a`, and asserts that the form exists. */
factored factor_as(matrix a, int layout, ordlu_form form, ordlu_zero zero);
factored factor_plainly(matrix a, ordlu_zero zero);
void free_factored(factored f);

/* A padded matrix in the layout of `f`, holding a value that no test expects. */
matrix new_output(factored f, int64_t rows, int64_t cols);
bool is_untouched(matrix output);

/* A column-major copy of op(A). */
matrix oriented(matrix a, ordlu_transpose op);

/* op(A) X */
matrix image(matrix a, ordlu_transpose op, matrix x);

matrix gaussian_matrix(generator *random, int64_t rows, int64_t cols);

/* A path, with further edges at the given density. */
matrix laplacian(generator *random, int64_t n, double density);

/* Ones on the diagonal and in the last column, and -1 below the diagonal: the growth is 2^(n-1). */
matrix wilkinson(int64_t n);

/* The rising powers of evenly spaced points from 0 to 1. */
matrix sorted_powers(int64_t rows, int64_t cols);

void scale_matrix(matrix a, real factor);

/* It allocates *x. */
ordlu_status solve(factored f, ordlu_transpose op, matrix b, matrix *x);
ordlu_status refine(factored f, ordlu_transpose op, matrix b, matrix x, double *backward_error);

/* Large enough for the way through single precision, and to be scouted. */
enum { LARGE = 403 };

typedef struct {
    ordlu_status status;
    ordlu_solve_report report;
    int64_t columns[LARGE];
    matrix x;
} outcome;

/* ordlu_?linsolve on padded copies, which it must not change. Free the solution. */
outcome linsolve(int layout, matrix a, matrix b, const ordlu_options *options);

ordlu_options with_zero(ordlu_zero zero, double threshold);
matrix image_of_random(generator *random, matrix a, int64_t nrhs);

/* Springs in a row, with both ends held. `stiffness` has n + 1 entries. */
matrix bar(int64_t n, const double *stiffness);

/* The transposed generator of a queue with a server for each customer. Its null vector decays. */
matrix queue(int64_t n, double service);

/* Each asserts success. */
matrix null_space(factored f, ordlu_transpose op);
double residual_against(factored f, matrix a);

/* The definition of ordlu.h, for op(A) = A, in long double. */
double backward_error_of(matrix a, matrix x, matrix b);

/* That of LAPACK's ?gesv. */
double pivoted_backward_error(matrix a, matrix b);

#endif
