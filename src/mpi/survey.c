/* The passes over the input before it is changed: the core's survey, with a reduction after each.
 */
#include "base/finite.h"
#include "mpi/share.h"
#include "zero/near_symmetry.h"
#include "zero/scaling.h"

ordlu_status PARALLEL(check_finite)(const share *s) {
    const ordlu_pivot local = TYPED(find_not_finite)(s->a, false);
    ordlu_status status = ORDLU_OK;
    int64_t place = 0;
    if (local.row >= 0) {
        const ordlu_pivot bad = {s->row_of_local[local.row],
                                 global_index(s->grid.columns, local.column)};
        status = TYPED(fail_not_finite)("a", bad, *at(s->a, local.row, local.column));
        place = bad.row + bad.column * s->e.rows;
    }
    return ordlu_agree(&s->grid, status, &place);
}

/* Every process gets the largest entry of each row, or of each column, times `weights`, which go by
 * local index along it. */
static void share_largest(const share *s, bool of_rows, const scalar *weights, scalar *all) {
    const axis x = of_rows ? s->grid.rows : s->grid.columns;
    const matrix own = PARALLEL(zeros)(of_rows ? s->lower[0] : s->upper[0], local_length(x), 1);
    TYPED(largest_by_column)(s->e.math, of_rows ? transposed(s->a) : s->a, weights, own.data);
    for (int64_t k = 0; k < x.length; k++)
        all[k] = owns(x, k) ? own.data[local_index(x, k)] : 0;
    PARALLEL(keep_largest)(all, x.length, s->grid.all);
}

static matrix share_diagonal(const share *s) {
    const grid *g = &s->grid;
    const matrix diagonal = PARALLEL(zeros)(s->tall, min64(s->e.rows, s->e.cols), 1);
    for (int64_t k = 0; k < diagonal.rows; k++)
        if (owns(g->rows, k) && owns(g->columns, k))
            diagonal.data[k] = *at(s->a, local_index(g->rows, k), local_index(g->columns, k));
    PARALLEL(sum)(diagonal, EVERY_PROCESS, g->all);
    return diagonal;
}

static void keep_lines(axis x, matrix all, matrix own) {
    for (int64_t k = 0; k < own.rows; k++)
        for (int field = 0; field < NOISE_FIELDS; field++)
            *at(own, k, field) = *at(all, global_index(x, k), field);
}

static void keep_own_lines(const share *s) {
    keep_lines(s->grid.rows, s->e.noise.rows.lines, s->row_lines);
    keep_lines(s->grid.columns, s->e.noise.columns.lines, s->column_lines);
}

static void sweep(void *source, bool scale_columns, scalar *in_rows) {
    const share *s = source;
    const matrix columns = s->e.noise.columns.lines;
    share_largest(s, false, NULL, at(columns, 0, LINE_LARGEST));
    share_largest(s, true, NULL, at(s->e.noise.rows.lines, 0, LINE_LARGEST));
    if (scale_columns)
        s->e.math.kernels->start_lines(columns, at(columns, 0, LINE_LARGEST));
    keep_own_lines(s);
    share_largest(s, true, at(s->column_lines, 0, LINE_SCALE), in_rows);
}

static void sweep_columns(void *source, scalar *in_columns) {
    const share *s = source;
    keep_own_lines(s);
    share_largest(s, false, at(s->row_lines, 0, LINE_SCALE), in_columns);
}

static bool find_faint_entry(void *source) {
    const share *s = source;
    keep_own_lines(s);
    return ordlu_on_any_process(&s->grid,
                                TYPED(holds_faint_entry)(s->a, s->row_lines, s->column_lines));
}

/* Adds the local part of A x, or of its transpose's product, to `product`. */
static void add_probe_product(const share *s, bool transpose, scalar *product) {
    const axis along = transpose ? s->grid.rows : s->grid.columns;
    const axis across = transpose ? s->grid.columns : s->grid.rows;
    const matrix a = transpose ? transposed(s->a) : s->a;
    const matrix x = block(s->e.spare, 0, 0, a.cols, 1), y = block(s->e.spare, 0, 1, a.rows, 1);
    for (int64_t k = 0; k < x.rows; k++)
        x.data[k] = TYPED(symmetry_probe)(s->e.noise.columns.lines, global_index(along, k));
    TYPED(fill)(y, 0);
    TYPED(update)(s->e.math, a, x, y);
    for (int64_t k = 0; k < y.rows; k++)
        product[global_index(across, k)] += y.data[k];
}

static bool is_nearly_hermitian(const share *s) {
    const matrix products = PARALLEL(zeros)(s->tall, s->e.rows, 2);
    add_probe_product(s, false, at(products, 0, 0));
    add_probe_product(s, true, at(products, 0, 1));
    PARALLEL(sum)(products, EVERY_PROCESS, s->grid.all);
    const bool agree =
        TYPED(products_agree)(s->e.noise.rows.lines, at(products, 0, 0), at(products, 0, 1));
    return !ordlu_on_any_process(&s->grid, !agree);
}

void PARALLEL(start_noise)(share *s) {
    elimination *e = &s->e;
    const input_passes passes = {s, sweep, sweep_columns, find_faint_entry};
    e->largest_input =
        TYPED(choose_scales)(&e->noise, &passes, share_diagonal(s), true, e->spare, &e->seen);
    keep_own_lines(s);
    e->seen.is_hermitian = e->rows == e->cols && is_nearly_hermitian(s);
}
