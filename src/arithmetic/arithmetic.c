#include "arithmetic/arithmetic.h"

#include "arithmetic/primes.h"
#include "platform/blas.h"
#include "platform/tuning.h"
#include "platform/vendor.h"

/* Row-major triangles reach the kernels through column-major copies of this size. */
enum { COPY_ORDER = 32, COPY_LENGTH = 48 };

/* Triangles are halved down to this order. */
enum { SMALL_TRIANGLE = 24 };

const kernel_table *TYPED(active_kernels)(void) {
    return ACTIVE_TABLE(kernels);
}

static bool suits_kernel(arithmetic math, matrix c, int64_t depth) {
    const int64_t rows = math.usual_rows ? math.usual_rows : c.rows,
                  cols = math.usual_columns ? math.usual_columns : c.cols;
    return rows * cols <= math.kernels->largest_update / depth || as_stored(c).cols == 1 ||
           (math.kernels != &TYPED(kernels_portable) && ordlu_blas_vendor()->has_old_kernels);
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

/* Of a square that is no larger than SMALL_TRIANGLE. */
static void copy_small_lower(matrix from, matrix to, bool conjugating) {
    const int64_t from_step = from.row_major ? from.stride : 1,
                  to_step = to.row_major ? to.stride : 1;
    for (int64_t j = 0; j < from.cols; j++) {
        const scalar *source = at(from, j, j);
        scalar *target = at(to, j, j);
        for (int64_t i = 0; i < from.rows - j; i++)
            target[i * to_step] =
                conjugating ? conjugate(source[i * from_step]) : source[i * from_step];
    }
}

void TYPED(copy_lower)(arithmetic math, matrix from, matrix to, bool conjugating) {
    for (int64_t j = 0; j < from.cols; j += SMALL_TRIANGLE) {
        const int64_t n = min64(SMALL_TRIANGLE, from.cols - j), below = from.rows - j - n;
        copy_small_lower(block(from, j, j, n, n), block(to, j, j, n, n), conjugating);
        math.kernels->copy(block(from, j + n, j, below, n), block(to, j + n, j, below, n),
                           conjugating);
    }
}

/* On a copy, since the kernels write whole tiles. */
static __attribute__((noinline)) void update_small_lower(arithmetic math, matrix a, matrix b,
                                                         matrix c) {
    _Alignas(64) scalar entries[SMALL_TRIANGLE * SMALL_TRIANGLE] = {0};
    const matrix copy = {entries, c.rows, c.cols, SMALL_TRIANGLE, c.row_major};
    copy_small_lower(c, copy, false);
    TYPED(update)(math, a, b, copy);
    copy_small_lower(copy, c, false);
}

void TYPED(update_lower)(arithmetic math, matrix a, matrix b, matrix c) {
    const int64_t n = c.cols, half = round_up(n / 2, SMALL_TRIANGLE);
    TYPED(update)(math, row_range(a, n, c.rows), b, row_range(c, n, c.rows));
    a = row_range(a, 0, n);
    if (n <= SMALL_TRIANGLE) {
        update_small_lower(math, a, b, row_range(c, 0, n));
        return;
    }
    TYPED(update_lower)(math, a, column_range(b, 0, half), block(c, 0, 0, n, half));
    TYPED(update_lower)
    (math, row_range(a, half, n), column_range(b, half, n),
     block(c, half, half, n - half, n - half));
}

static void solve_by_kernel(arithmetic math, matrix u, matrix b, matrix mirror) {
    if (mirror.data)
        math.kernels->solve_mirrored(u, b, mirror);
    else
        math.kernels->solve_upper(u, b);
}

/* For row-major views, a few rows of B at a time. */
static __attribute__((noinline)) void solve_on_copies(arithmetic math, matrix u, matrix b,
                                                      matrix mirror) {
    _Alignas(64) scalar u_copy[COPY_ORDER * COPY_ORDER], b_copy[COPY_ORDER * COPY_LENGTH];
    const matrix square = view(ORDLU_COL_MAJOR, u.rows, u.cols, u_copy, COPY_ORDER);
    math.kernels->copy(u, square, false);
    for (int64_t first = 0; first < b.rows; first += COPY_LENGTH) {
        const int64_t end = min64(first + COPY_LENGTH, b.rows);
        const matrix copy = view(ORDLU_COL_MAJOR, end - first, b.cols, b_copy, COPY_LENGTH);
        math.kernels->copy(row_range(b, first, end), copy, false);
        solve_by_kernel(math, square, copy,
                        mirror.data ? column_range(mirror, first, end) : mirror);
        math.kernels->copy(copy, row_range(b, first, end), false);
    }
}

void TYPED(solve_lower)(arithmetic math, matrix l, matrix b) {
    if (b.rows <= 1 || b.cols == 0)
        return;
    if (math.modulus || l.rows > math.kernels->largest_block) {
        const int64_t half = split_point(b.rows), rest = b.rows - half;
        TYPED(apply_terms)(math, column_range(l, 0, half), b);
        TYPED(solve_lower)(math, block(l, half, half, rest, rest), row_range(b, half, b.rows));
    } else if (math.kernels->blas_solves_faster && !suits_kernel(math, b, b.rows / 2)) {
        TYPED(blas_solve_lower)(l, b);
    } else if (b.row_major) {
        math.kernels->solve_unit_upper(transposed(l), transposed(b));
    } else {
        math.kernels->solve_lower(l, b);
    }
}

void TYPED(solve_mirrored)(arithmetic math, matrix u, matrix b, matrix mirror) {
    if (is_empty(b))
        return;
    if (u.rows > (u.row_major ? COPY_ORDER : math.kernels->largest_block)) {
        const int64_t half = split_point(b.cols), rest = b.cols - half;
        const matrix b1 = column_range(b, 0, half), b2 = column_range(b, half, b.cols);
        /* B1 = B1 inverse(U11), then B2 = (B2 - B1 U12) inverse(U22) */
        TYPED(solve_mirrored)(math, block(u, 0, 0, half, half), b1, row_range(mirror, 0, half));
        TYPED(update)(math, b1, block(u, 0, half, half, rest), b2);
        TYPED(solve_mirrored)
        (math, block(u, half, half, rest, rest), b2, row_range(mirror, half, b.cols));
    } else {
        (b.row_major ? solve_on_copies : solve_by_kernel)(math, u, b, mirror);
    }
}

void TYPED(solve_upper)(arithmetic math, matrix u, matrix b) {
    TYPED(solve_mirrored)(math, u, b, (matrix){0});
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
