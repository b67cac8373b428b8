#include "batch/one_by_one.h"

#include "base/arena.h"
#include "solve/order.h"
#include "solve/triangular.h"

/* The most right-hand sides that are copied at a time. */
enum { PANEL_COLUMNS = 64 };

/* Whether each matrix is row-major or column-major, with a leading dimension that the BLAS takes.
 */
static bool is_stack(batch a) {
    const batch stored = batch_as_stored(a);
    const int64_t leading = stored.strides.column;
    return stored.strides.row == 1 && leading >= stored.rows && leading == (ordlu_int)leading;
}

static matrix stack_view(batch a) {
    return (matrix){a.data, a.rows, a.cols, batch_as_stored(a).strides.column, goes_by_rows(a)};
}

static void gather(batch from, matrix to) {
    if (is_stack(from)) {
        TYPED(copy)(stack_view(from), to);
        return;
    }
    for (int64_t j = 0; j < from.cols; j++)
        for (int64_t i = 0; i < from.rows; i++)
            *at(to, i, j) = *batch_at(from, i, j, 0);
}

static void scatter(matrix from, batch to) {
    if (is_stack(to)) {
        TYPED(copy)(from, stack_view(to));
        return;
    }
    for (int64_t j = 0; j < to.cols; j++)
        for (int64_t i = 0; i < to.rows; i++)
            *batch_at(to, i, j, 0) = *at(from, i, j);
}

static ordlu_int factor_view(matrix a) {
    return TYPED(getrfnp)(a.row_major ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR, (ordlu_int)a.rows,
                          (ordlu_int)a.cols, a.data, (ordlu_int)a.stride);
}

static ordlu_int factor_one(batch a, scalar *scratch) {
    if (is_stack(a))
        return factor_view(stack_view(a));
    const matrix copy = dense(scratch, a.rows, a.cols, false);
    gather(a, copy);
    const ordlu_int info = factor_view(copy);
    scatter(copy, a);
    return info;
}

/* The factors are copied, because the BLAS may round differently at another alignment. */
typedef struct {
    scalar *lu, *panel, *tile;
    int64_t *order;
} workspace;

static workspace carve_workspace(arena *from, int64_t n, int64_t nrhs) {
    workspace work;
    work.lu = carve(from, n * n, sizeof(scalar));
    work.panel = carve(from, n * min64(nrhs, PANEL_COLUMNS), sizeof(scalar));
    work.tile = carve(from, min64(n, TILE) * min64(n, TILE), sizeof(scalar));
    work.order = carve(from, n, sizeof(int64_t));
    return work;
}

static ordlu_int first_unusable_pivot(batch lu) {
    for (int64_t k = 0; k < lu.rows; k++) {
        const scalar pivot = *batch_at(lu, k, k, 0);
        if (pivot == 0 || isnan(real_part(pivot)) || isnan(imaginary_part(pivot)))
            return (ordlu_int)(k + 1);
    }
    return 0;
}

/* Sets X to the solution for the right-hand sides that it holds, or for those of the identity. */
static ordlu_int solve_into(const batch_task *task, bool for_identity, batch x, scalar *scratch) {
    const batch lu = task->a;
    const int64_t n = lu.rows;
    const workspace work = carve_workspace(&(arena){(char *)scratch, 0}, n, x.cols);
    const ordlu_int info = first_unusable_pivot(lu);
    const matrix factors = dense(work.lu, n, n, goes_by_rows(lu));
    gather(lu, factors);
    for (int64_t k = 0; k < n; k++)
        work.order[k] = k;
    const operand l = {OPERAND_L, factors, work.order, work.order, 0, 0, n, n};
    const operand u = {OPERAND_U, transposed(factors), work.order, work.order, 0, 0, n, n};
    const team solo = {1, work.tile, 0};

    for (int64_t j = 0; j < x.cols; j += PANEL_COLUMNS) {
        const batch strip = {batch_at(x, 0, j, 0), n, min64(PANEL_COLUMNS, x.cols - j), 1,
                             x.strides};
        const matrix panel = dense(work.panel, n, strip.cols,
                                   strip.cols > NARROW && factors.row_major != task->transposing);
        if (info != 0) {
            TYPED(fill)(panel, make_scalar(NAN, NAN));
        } else if (for_identity) {
            TYPED(fill)(panel, 0);
            for (int64_t k = 0; k < panel.cols; k++)
                *at(panel, j + k, k) = 1;
            TYPED(substitute)(solo, part(l, j, j, n - j, n - j), false, row_range(panel, j, n));
            TYPED(substitute)(solo, u, true, panel);
        } else {
            gather(strip, panel);
            TYPED(conjugate_if)(task->conjugating, panel);
            TYPED(substitute)(solo, task->transposing ? u : l, false, panel);
            TYPED(substitute)(solo, task->transposing ? l : u, true, panel);
            TYPED(conjugate_if)(task->conjugating, panel);
        }
        scatter(panel, strip);
    }
    return info;
}

int64_t TYPED(scratch_for_one)(const batch_task *task) {
    const int64_t n = task->a.rows;
    if (task->what == BATCH_FACTOR)
        return is_stack(task->a) ? 0 : n * n;
    arena measured = {NULL, 0};
    carve_workspace(&measured, n, task->what == BATCH_INVERT ? n : task->b.cols);
    return (int64_t)(measured.used / sizeof(scalar));
}

ordlu_int TYPED(run_one)(const batch_task *task, scalar *scratch) {
    if (task->what == BATCH_FACTOR)
        return factor_one(task->a, scratch);
    const bool inverting = task->what == BATCH_INVERT;
    return solve_into(task, inverting, inverting ? task->a : task->b, scratch);
}
