/* The passes over the input before it is changed: the core's survey, with a reduction after each.
 */
#include "base/finite.h"
#include "engine/scaling.h"
#include "mpi/share.h"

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

/* Every process gets the largest that any has for each index of the axis. */
static void share_largest(const share *s, axis x, const scalar *own, scalar *all) {
    for (int64_t k = 0; k < x.length; k++)
        all[k] = owns(x, k) ? own[local_index(x, k)] : 0;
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

static void keep_own_lines(axis x, matrix all, matrix own) {
    for (int64_t k = 0; k < own.rows; k++)
        for (int field = 0; field < NOISE_FIELDS; field++)
            *at(own, k, field) = *at(all, global_index(x, k), field);
}

void PARALLEL(start_noise)(share *s) {
    elimination *e = &s->e;
    const grid *g = &s->grid;
    scalar *in_columns = s->by_column, *in_rows = e->buffers.data;
    const matrix in_own_columns = PARALLEL(zeros)(s->upper[0], s->a.cols, 1);
    TYPED(largest_by_column)(e->math, s->a, NULL, in_own_columns.data);
    share_largest(s, g->columns, in_own_columns.data, in_columns);
    e->largest_input = 0;
    for (int64_t j = 0; j < e->cols; j++)
        e->largest_input = REAL_MATH(fmax)(e->largest_input, real_part(in_columns[j]));

    scaling scales = TYPED(first_scaling)(e, share_diagonal(s));
    for (bool final = false; !final;) {
        if (scales.round > ROWS_ALONE) {
            const matrix own = PARALLEL(zeros)(s->upper[0], s->a.cols, 1);
            TYPED(largest_by_column)(e->math, s->a, row_weights(&scales, s->row_lines), own.data);
            share_largest(s, g->columns, own.data, in_columns);
        }
        for (int64_t j = 0; j < e->cols; j++)
            TYPED(scale_column)(e, &scales, j, real_part(in_columns[j]));
        keep_own_lines(g->columns, e->noise.columns, s->column_lines);
        const matrix own = PARALLEL(zeros)(s->lower[0], s->a.rows, 1);
        const scalar *weights = at(s->column_lines, 0, NOISE_SCALE);
        TYPED(largest_by_column)(e->math, transposed(s->a), weights, own.data);
        share_largest(s, g->rows, own.data, in_rows);
        final = TYPED(scale_rows)(e, &scales, in_rows);
        keep_own_lines(g->rows, e->noise.rows, s->row_lines);
    }
    if (ordlu_on_any_process(g, TYPED(scales_hide_entry)(e, s->a, s->row_lines, s->column_lines)))
        e->test.faintest_input = 0;
}
