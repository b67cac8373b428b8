/* What the tasks of schedule.h do to the matrix. */
#include "engine/graph.h"

#include "arithmetic/subnormals.h"
#include "engine/panel.h"
#include "engine/structure.h"
#include "engine/tiles.h"

typedef struct {
    elimination *e;
    matrix a;
    progress report;
    int64_t next_column, end_column, reported_column;
    int64_t below_diagonal, above_diagonal; /* how far the envelope reaches */
    step steps[LOOKAHEAD_STEPS];
} graph;

static void observe(task_label task, bool finished) {
    if (ordlu_tuning.observe)
        ordlu_tuning.observe(&task, finished);
}

static int64_t panel_end(const graph *g, int64_t first) {
    const int64_t order_left = min64(g->a.rows, g->a.cols) - first;
    return min64(first + ordlu_panel_width(&g->e->blocks, order_left), g->end_column);
}

/* One past the last position that can hold anything in the columns before `end_column`. */
static int64_t panel_bottom(const graph *g, int64_t end_column) {
    const span rows = {g->e->reach, min64(g->e->rows, end_column + g->below_diagonal)};
    return last_run_end(g->e->bounds.first_column, end_column, rows);
}

/* The first run of rows, or of columns, in `range` that a step changes. The rows that its pivots
 * and the earlier ones have passed are no longer at their own positions. */
static span next_rows(const elimination *e, const step *s, span range) {
    const int64_t end_column = s->source.first_column + s->source.columns.cols;
    return next_run(e->bounds.first_column, end_column, s->reach, range);
}

static span next_columns(const elimination *e, const step *s, span range) {
    return next_run(e->bounds.first_row, s->reach, 0, range);
}

/* ---- The pivot ----------------------------------------------------------------------------- */

/* Pivots on the diagonal need only the panel's top. */
static bool next_pivot(void *job, task_label *pivot) {
    const graph *g = job;
    const elimination *e = g->e;
    const bool left_diagonal = e->diagonal.hermitian && e->rank < g->next_column;
    if (g->next_column >= g->end_column || e->rank == e->rows || left_diagonal)
        return false;
    pivot->first_column = g->next_column;
    pivot->end_column = panel_end(g, g->next_column);
    pivot->first_row = e->rank;
    const int64_t top_end = e->rank + e->deferred + pivot->end_column - pivot->first_column;
    pivot->end_row = e->expects_diagonal ? min64(top_end, e->rows) : e->rows;
    return true;
}

static panel panel_of(const graph *g, task_label pivot) {
    const int64_t top = pivot.first_row, first = pivot.first_column,
                  width = pivot.end_column - first;
    const matrix rows = row_range(g->a, top, panel_bottom(g, pivot.end_column));
    panel p = {column_range(rows, first, first + width),
               column_range(rows, top, top + width),
               top,
               first,
               {0}};
    if (g->e->diagonal.hermitian)
        p.upper = g->e->lower_only ? g->e->uppers[pivot.step % LOOKAHEAD_STEPS]
                                   : block(g->a, top, first, width, g->a.cols - first);
    return p;
}

static bool is_all_of(span run, span range) {
    return run.first == range.first && run.end == range.end;
}

static void cut_step(const graph *g, step *s, tiling *cut) {
    const elimination *e = g->e;
    const panel p = s->source;
    const int64_t end = p.first_column + p.columns.cols, bottom = p.first_term + p.columns.rows;
    span rows = {s->hermitian ? end : p.first_term + first_updated_row(s), bottom};
    span columns = {end, min64(e->cols, s->reach + g->above_diagonal)};
    columns.end = s->hermitian ? bottom : last_run_end(e->bounds.first_row, s->reach, columns);
    if (!s->has_pivots) {
        rows.end = rows.first;
        columns.end = end;
    }
    const int64_t next_width = panel_end(g, end) - end;
    const step_shape shape = {
        .rows = {p.first_term, rows, max64(0, e->rank + e->deferred + next_width - rows.first)},
        .columns = {p.first_column, columns, next_width},
        .mirrored = s->hermitian,
        .row_major = g->a.row_major,
        .is_real_double = IS_DOUBLE && !IS_COMPLEX,
        .was_searched = !s->lower_pending,
        .has_holes = !is_all_of(next_rows(e, s, rows), rows) ||
                     !is_all_of(next_columns(e, s, columns), columns)};
    ordlu_cut_tiles(&e->blocks, &shape, cut);
    cut->mirrored = s->hermitian;
    cut->moved_end = max64(rows.first, p.first_term + s->moves.span);
    if (e->blocks.cell > 1 && !shape.has_holes) {
        s->usual_rows = min64(rows.end - rows.first, e->blocks.tile_rows);
        s->usual_columns = min64(columns.end - columns.first, e->blocks.tile_columns);
    }
}

static bool run_pivot(void *job, task_label pivot, tiling *cut) {
    graph *g = job;
    step *s = &g->steps[pivot.step % LOOKAHEAD_STEPS];
    observe(pivot, false);
    const unsigned mode = begin_flushing(g->e->flushes);
    const bool succeeded = TYPED(try_panel)(g->e, panel_of(g, pivot), s);
    end_flushing(mode);
    observe(pivot, true);
    if (succeeded) {
        cut_step(g, s, cut);
        g->next_column = pivot.end_column;
    }
    return succeeded;
}

/* ---- The tiles ----------------------------------------------------------------------------- */

/* On one run of the task's columns, which TASK_LOWER ignores. */
static void run_on_columns(const graph *g, task_label task, const step *s, span run) {
    const int64_t top = s->source.first_term;
    const matrix columns = block(g->a, top, run.first, g->a.rows - top, run.end - run.first);
    if (task.kind == TASK_UPPER) {
        TYPED(finish_upper)(g->e, s, columns, run.first);
        return;
    }
    for (span rows = {0, task.first_row};
         (rows = next_rows(g->e, s, (span){rows.end, task.end_row})).first < task.end_row;) {
        if (task.kind == TASK_LOWER)
            TYPED(finish_lower)(g->e, s, rows.first - top, rows.end - top);
        else if (s->hermitian)
            TYPED(update_lower_rows)(g->e, s, columns, run.first, rows.first - top, rows.end - top);
        else
            TYPED(update_rows)(g->e, s, columns, rows.first - top, rows.end - top);
    }
}

static void run_tile(void *job, task_label task) {
    const graph *g = job;
    const step *s = &g->steps[task.step % LOOKAHEAD_STEPS];
    if (!s->has_pivots)
        return;
    observe(task, false);
    const unsigned mode = begin_flushing(g->e->flushes);
    span columns = {task.first_column, task.end_column};
    if (task.kind == TASK_LOWER)
        run_on_columns(g, task, s, columns);
    else
        for (; (columns = next_columns(g->e, s, columns)).first < task.end_column;
             columns = (span){columns.end, task.end_column})
            run_on_columns(g, task, s, columns);
    end_flushing(mode);
    observe(task, true);
}

/* ---- The loop ------------------------------------------------------------------------------ */

bool TYPED(goes_on)(progress report, matrix a, int64_t column) {
    if (!report.callback)
        return true;
    const double done = (double)column, order = (double)min64(a.rows, a.cols);
    const double left = fmax(0, 1 - done / order) * (1 - done / (double)a.cols) *
                        fmax(0, 1 - done / (double)a.rows);
    return report.callback(report.start + (report.end - report.start) * (1 - left), report.data) ==
           0;
}

static bool report_step(void *job) {
    graph *g = job;
    const int64_t column = g->reported_column;
    g->reported_column = panel_end(g, column);
    return TYPED(goes_on)(g->report, g->a, column);
}

static bool run_steps(graph *g) {
    elimination *e = g->e;
    const step_routines routines = {g, next_pivot, run_pivot, run_tile,
                                    g->report.callback ? report_step : NULL};
    g->next_column = g->reported_column = e->rank;
    return ordlu_run_steps(&routines, e->blocks.has_tasks ? e->blocks.threads : 1, &e->running);
}

bool TYPED(eliminate)(elimination *e, matrix a, int64_t end_column, progress report) {
    graph g;
    g.e = e;
    g.a = a;
    g.report = report;
    g.end_column = end_column;
    g.below_diagonal = farthest_from_diagonal(e->bounds.first_column, e->rows);
    g.above_diagonal = farthest_from_diagonal(e->bounds.first_row, e->cols);
    if (!run_steps(&g))
        return false;
    if (!e->diagonal.hermitian || e->lower_only || e->rank == e->rows)
        return true;
    TYPED(end_symmetry)(e, a);
    return run_steps(&g);
}
