/* Recursion on products, around a small substitution that divides by each pivot. The BLAS's TRSM is
 * slower, and its reciprocals overflow for subnormal pivots. */
#include "solve/triangular.h"

#include "arithmetic/arithmetic.h"
#include "solve/sizes.h"

enum { BASE = 64, VECTOR_BASE = 32, STRIP_COLUMNS = 72 };

static inline void subtract_multiple(scalar factor, const scalar *restrict from, int64_t step,
                                     scalar *restrict to, int64_t count) {
    for (int64_t j = 0; j < count; j++)
        to[j] -= times(factor, from[j * step]);
}

/* Its rows are contiguous, so the loops can run down it. */
static bool is_vector(matrix x) {
    return x.stride == 1;
}

/* The kernel solves X' U = B' from the first unknown on, so a backward substitution goes in with
 * its order reversed. Returns false where a pivot is outside the kernel's range. */
static bool substitute_by_kernel(matrix oriented, bool unit, bool backward, matrix x) {
    const int64_t n = oriented.rows;
    _Alignas(64) scalar entries[BASE * BASE];
    const matrix upper = view(ORDLU_COL_MAJOR, n, n, entries, BASE);
    const int64_t sign = backward ? -1 : 1, start = backward ? n - 1 : 0;
    const int64_t across = oriented.row_major ? sign : sign * oriented.stride;
    for (int64_t i = 0; i < n; i++) {
        const scalar *row = at(oriented, start + sign * i, start);
        for (int64_t k = 0; k < i; k++)
            entries[k + i * BASE] = row[k * across];
        entries[i + i * BASE] = unit ? 1 : row[i * across];
        if (!is_ordinary(entries[i + i * BASE]))
            return false;
    }
    const matrix unknowns = view(ORDLU_COL_MAJOR, x.cols, n, at(x, start, 0), sign * x.stride);
    TYPED(active_kernels)()->solve_upper(upper, unknowns);
    return true;
}

static void substitute_base(scalar *scratch, operand t, int how, matrix x) {
    const int64_t n = t.rows;
    matrix lower = dense(scratch, n, n, t.stored.row_major);
    bool unit = false;
    if (!TYPED(find_triangle_in_place)(t, &lower, &unit))
        TYPED(gather_operand)(t, false, lower);
    const bool backward = how & TRANSPOSED;
    const matrix oriented = backward ? transposed(lower) : lower;
    if (!is_vector(x) && substitute_by_kernel(oriented, unit, backward, x))
        return;
    const int64_t down = oriented.row_major ? oriented.stride : 1;
    for (int64_t step = 0; step < n; step++) {
        const int64_t k = backward ? n - 1 - step : step;
        const int64_t first = backward ? 0 : k + 1, end = backward ? k : n;
        const scalar *column = at(oriented, 0, k);
        scalar *solved = at(x, k, 0);
        if (!unit)
            for (int64_t j = 0; j < x.cols; j++)
                solved[j] /= column[k * down];
        if (!is_vector(x))
            for (int64_t i = first; i < end; i++)
                subtract_multiple(column[i * down], solved, 1, at(x, i, 0), x.cols);
        else if (first < end)
            subtract_multiple(*solved, column + first * down, down, x.data + first, end - first);
    }
}

typedef struct {
    operand t;
    int how;
    matrix x;
    int64_t width;
} strip_job;

static void substitute_strip(const void *data, int64_t number, team solo) {
    const strip_job *job = data;
    const int64_t first = number * job->width, end = min64(first + job->width, job->x.cols);
    TYPED(substitute)(solo, job->t, job->how, column_range(job->x, first, end));
}

void TYPED(substitute)(team crew, operand t, int how, matrix x) {
    if (is_empty(x))
        return;
    const int64_t n = t.rows;
    if (n <= TILE && x.cols > STRIP_COLUMNS) {
        const int64_t strips = divide_up(x.cols, STRIP_COLUMNS);
        const strip_job job = {t, how, x, round_up(divide_up(x.cols, strips), 8)};
        TYPED(share_out)(crew, strips, substitute_strip, &job);
        return;
    }
    const int64_t base = is_vector(x) ? VECTOR_BASE : BASE;
    if (n <= base) {
        substitute_base(crew.scratch, t, how, x);
        return;
    }
    const int64_t n1 = round_up(n / 2, n > TILE ? TILE : base), n2 = n - n1;
    const operand t11 = part(t, 0, 0, n1, n1), t21 = part(t, n1, 0, n2, n1);
    const operand t22 = part(t, n1, n1, n2, n2);
    const matrix x1 = row_range(x, 0, n1), x2 = row_range(x, n1, n);
    if (how & TRANSPOSED) {
        /* [T11' T21'; 0 T22'] [X1; X2] = [B1; B2] */
        TYPED(substitute)(crew, t22, how, x2);
        TYPED(add_product)(crew, -1, t21, how, x2, x1);
        TYPED(substitute)(crew, t11, how, x1);
    } else {
        /* [T11 0; T21 T22] [X1; X2] = [B1; B2] */
        TYPED(substitute)(crew, t11, how, x1);
        TYPED(add_product)(crew, -1, t21, how, x1, x2);
        TYPED(substitute)(crew, t22, how, x2);
    }
}
