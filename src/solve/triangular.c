/* Recursion on products, around a small substitution that divides by each pivot. The BLAS's TRSM is
 * slower, and its reciprocals overflow for subnormal pivots. */
#include "solve/triangular.h"

#include "arithmetic/arithmetic.h"
#include "solve/sizes.h"

enum { BASE = SMALL_TRIANGLE, NARROW_BASE = 16, STRIP_COLUMNS = 48 };

/* The kernel solves X' U = B' from the first unknown on, so a backward substitution goes in with
 * its order reversed. Returns false where a pivot is outside the kernel's range. */
static __attribute__((noinline)) bool substitute_by_kernel(matrix oriented, bool unit,
                                                           bool backward, matrix x) {
    const kernel_table *kernels = TYPED(active_kernels)();
    const int64_t n = oriented.rows;
    _Alignas(64) scalar entries[BASE * BASE], strip[BASE * STRIP_COLUMNS];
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
    for (int64_t j = 0; j < x.cols; j += STRIP_COLUMNS) {
        const matrix some = column_range(x, j, min64(j + STRIP_COLUMNS, x.cols));
        const matrix rows =
            x.row_major ? some : view(ORDLU_ROW_MAJOR, n, some.cols, strip, STRIP_COLUMNS);
        if (!x.row_major)
            kernels->copy(some, rows, false);
        kernels->solve_upper(
            upper, view(ORDLU_COL_MAJOR, some.cols, n, at(rows, start, 0), sign * rows.stride));
        if (!x.row_major)
            kernels->copy(rows, some, false);
    }
    return true;
}

/* Two unknowns at a time, whose sums end with the latest one, so that the rest need not wait. */
static void substitute_vector(matrix oriented, bool unit, bool backward, scalar *x, int64_t step) {
    const int64_t n = oriented.rows, sign = backward ? -1 : 1, start = backward ? n - 1 : 0;
    const int64_t across = oriented.row_major ? sign : sign * oriented.stride;
    const int64_t down = oriented.row_major ? sign * oriented.stride : sign;
    const scalar *corner = at(oriented, start, start);
    x += start * step;
    step *= sign;
    if (n % 2 && !unit)
        *x /= *corner;
    for (int64_t i = n % 2; i < n; i += 2) {
        const scalar *row = corner + i * down, *next = row + down;
        scalar first = x[i * step], second = x[(i + 1) * step];
        for (int64_t k = 0; k < i; k++) {
            first -= times(row[k * across], x[k * step]);
            second -= times(next[k * across], x[k * step]);
        }
        x[i * step] = first = unit ? first : first / row[i * across];
        second -= times(next[i * across], first);
        x[(i + 1) * step] = unit ? second : second / next[(i + 1) * across];
    }
}

static bool suits_kernel(matrix x) {
    return x.row_major || x.cols > NARROW;
}

static void substitute_base(scalar *scratch, operand t, bool backward, matrix x) {
    matrix lower = dense(scratch, t.rows, t.rows, t.stored.row_major);
    bool unit = false;
    if (!TYPED(find_triangle_in_place)(t, &lower, &unit))
        TYPED(gather_operand)(t, lower);
    const matrix oriented = backward ? transposed(lower) : lower;
    if (suits_kernel(x) && substitute_by_kernel(oriented, unit, backward, x))
        return;
    for (int64_t j = 0; j < x.cols; j++)
        substitute_vector(oriented, unit, backward, at(x, 0, j), x.row_major ? x.stride : 1);
}

typedef struct {
    operand t;
    bool backward;
    matrix x;
    int64_t strips;
} strip_job;

static int64_t strip_start(const strip_job *job, int64_t number) {
    return min64(round_up(job->x.cols * number / job->strips, 4), job->x.cols);
}

static void substitute_strip(const void *data, int64_t number, team solo) {
    const strip_job *job = data;
    const matrix strip =
        column_range(job->x, strip_start(job, number), strip_start(job, number + 1));
    TYPED(substitute)(solo, job->t, job->backward, strip);
}

void TYPED(substitute)(team crew, operand t, bool backward, matrix x) {
    if (is_empty(x))
        return;
    const int64_t n = t.rows, strips = x.cols / STRIP_COLUMNS;
    if (n <= TILE && strips > 1) {
        TYPED(share_out)(crew, strips, substitute_strip, &(strip_job){t, backward, x, strips});
        return;
    }
    const int64_t base = suits_kernel(x) ? BASE : NARROW_BASE;
    if (n <= base) {
        substitute_base(crew.scratch, t, backward, x);
        return;
    }
    const int64_t n1 = round_up(n / 2, n > TILE ? TILE : base), n2 = n - n1;
    const operand t11 = part(t, 0, 0, n1, n1), t21 = part(t, n1, 0, n2, n1);
    const operand t22 = part(t, n1, n1, n2, n2);
    const matrix x1 = row_range(x, 0, n1), x2 = row_range(x, n1, n);
    if (backward) {
        /* [T11' T21'; 0 T22'] [X1; X2] = [B1; B2] */
        TYPED(substitute)(crew, t22, backward, x2);
        TYPED(add_product)(crew, SUM_PLAIN, t21, backward, x2, x1);
        TYPED(substitute)(crew, t11, backward, x1);
    } else {
        /* [T11 0; T21 T22] [X1; X2] = [B1; B2] */
        TYPED(substitute)(crew, t11, backward, x1);
        TYPED(add_product)(crew, SUM_PLAIN, t21, backward, x1, x2);
        TYPED(substitute)(crew, t22, backward, x2);
    }
}
