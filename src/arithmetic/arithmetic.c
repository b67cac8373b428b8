#include "arithmetic/arithmetic.h"

#include "arithmetic/primes.h"
#include "platform/blas.h"
#include "platform/tuning.h"

/* Row-major triangles reach the kernels through column-major copies of this size. */
enum { COPY_ORDER = 32, COPY_LENGTH = 48 };

const kernel_table *TYPED(active_kernels)(void) {
#ifdef ORDLU_X86_KERNELS
    const kernel_set set = ordlu_active_kernel_set();
    if (set != KERNELS_PORTABLE)
        return set == KERNELS_AVX512 ? &TYPED(kernels_avx512) : &TYPED(kernels_avx2);
#endif
    return &TYPED(kernels_portable);
}

static bool suits_kernel(arithmetic math, matrix c, int64_t depth) {
    return c.rows * c.cols <= math.kernels->largest_update / depth || as_stored(c).cols == 1;
}

void TYPED(update)(arithmetic math, matrix a, matrix b, matrix c) {
    if (is_empty(c) || a.cols == 0)
        return;
    if (a.row_major != c.row_major || b.row_major != c.row_major || !suits_kernel(math, c, a.cols))
        TYPED(blas_add_product)(-1, a, b, c);
    else if (c.row_major)
        math.kernels->update(transposed(b), transposed(a), transposed(c));
    else
        math.kernels->update(a, b, c);
    if (math.modulus)
        math.kernels->reduce(as_stored(c), (real)math.modulus);
}

/* Runs a triangular kernel on row-major views, a few columns or rows of B at a time. */
static void solve_on_copies(void (*solve)(matrix, matrix), matrix t, matrix b, bool by_columns) {
    _Alignas(64) scalar t_copy[COPY_ORDER * COPY_ORDER], b_copy[COPY_ORDER * COPY_LENGTH];
    const matrix square = view(ORDLU_COL_MAJOR, t.rows, t.cols, t_copy, COPY_ORDER);
    TYPED(copy)(t, square);
    const int64_t length = by_columns ? b.cols : b.rows;
    for (int64_t first = 0; first < length; first += COPY_LENGTH) {
        const int64_t end = min64(first + COPY_LENGTH, length);
        const matrix part = by_columns ? column_range(b, first, end) : row_range(b, first, end);
        const matrix copy = view(ORDLU_COL_MAJOR, part.rows, part.cols, b_copy,
                                 by_columns ? COPY_ORDER : COPY_LENGTH);
        TYPED(copy)(part, copy);
        solve(square, copy);
        TYPED(copy)(copy, part);
    }
}

static bool is_base_case(arithmetic math, matrix t) {
    return !math.modulus && t.rows <= (t.row_major ? COPY_ORDER : math.kernels->largest_block);
}

void TYPED(solve_lower)(arithmetic math, matrix l, matrix b) {
    if (b.rows <= 1 || b.cols == 0)
        return;
    if (!is_base_case(math, l)) {
        const int64_t half = split_point(b.rows), rest = b.rows - half;
        TYPED(apply_terms)(math, column_range(l, 0, half), b);
        TYPED(solve_lower)(math, block(l, half, half, rest, rest), row_range(b, half, b.rows));
    } else if (math.kernels->blas_solves_faster && !suits_kernel(math, b, b.rows / 2)) {
        TYPED(blas_solve_lower)(l, b);
    } else if (b.row_major) {
        solve_on_copies(math.kernels->solve_lower, l, b, true);
    } else {
        math.kernels->solve_lower(l, b);
    }
}

void TYPED(solve_upper)(arithmetic math, matrix u, matrix b) {
    if (is_empty(b))
        return;
    if (!is_base_case(math, u)) {
        const int64_t half = split_point(b.cols), rest = b.cols - half;
        const matrix b1 = column_range(b, 0, half), b2 = column_range(b, half, b.cols);
        /* B1 = B1 inverse(U11), then B2 = (B2 - B1 U12) inverse(U22) */
        TYPED(solve_upper)(math, block(u, 0, 0, half, half), b1);
        TYPED(update)(math, b1, block(u, 0, half, half, rest), b2);
        TYPED(solve_upper)(math, block(u, half, half, rest, rest), b2);
    } else if (b.row_major) {
        solve_on_copies(math.kernels->solve_upper, u, b, false);
    } else {
        math.kernels->solve_upper(u, b);
    }
}

void TYPED(apply_terms)(arithmetic math, matrix l, matrix b) {
    const matrix b1 = row_range(b, 0, l.cols), b2 = row_range(b, l.cols, b.rows);
    /* B1 = inverse(L1) B1, then B2 -= L2 B1 */
    TYPED(solve_lower)(math, row_range(l, 0, l.cols), b1);
    TYPED(update)(math, row_range(l, l.cols, l.rows), b1, b2);
}

void TYPED(divide)(arithmetic math, scalar *column, int64_t count, scalar pivot) {
    const matrix x = view(ORDLU_COL_MAJOR, count, 1, column, count);
    if (math.modulus) {
        const real inverse = (real)ordlu_inverse_modulo((int64_t)real_part(pivot), math.modulus);
#pragma omp simd
        for (int64_t i = 0; i < count; i++)
            column[i] *= inverse;
        math.kernels->reduce(x, (real)math.modulus);
    } else if (is_ordinary(pivot)) {
        math.kernels->solve_upper(view(ORDLU_COL_MAJOR, 1, 1, &pivot, 1), x);
    } else {
        for (int64_t i = 0; i < count; i++)
            column[i] /= pivot;
    }
}

void TYPED(largest_by_column)(arithmetic math, matrix a, const scalar *weight, scalar *largest) {
    if (is_empty(a))
        return;
    if (a.row_major)
        math.kernels->largest_by_row(transposed(a), weight, largest);
    else
        math.kernels->largest_by_column(a, weight, largest);
}

real TYPED(largest_entry)(arithmetic math, matrix a) {
    scalar largest = 0;
    a = as_stored(a);
    for (int64_t j = 0; j < a.cols; j++)
        TYPED(largest_by_column)(math, column_range(a, j, j + 1), NULL, &largest);
    return real_part(largest);
}
