/* The calling thread eliminates each panel as soon as its columns are up to date, and then creates
 * the tasks of that step alone. It knows the panel's rank by then, so an empty panel makes none.
 * tuning.h lists what each task waits for. */
#include "engine/graph.h"

#include "arithmetic/subnormals.h"
#include "engine/panel.h"
#include "engine/structure.h"
#include "platform/threads.h"
#include "platform/tuning.h"

/* Tasks depend on the addresses of tokens. Those that only read one run side by side. */
typedef char token;

typedef struct {
    step terms;
    span rows; /* that it updates */
    int64_t tile_height;
    token in_use, no_rows, row_tiles[MAX_ROW_TILES];
} live_step;

typedef struct {
    elimination *e;
    matrix a;
    int64_t end_column;
    progress report;
    bool parallel, finished;
    live_step steps[LOOKAHEAD_STEPS];
    token column_tiles[MAX_COLUMN_TILES], next_panel;
} graph;

static void observe(const task_label *task, bool finished) {
    if (ordlu_tuning.observe)
        ordlu_tuning.observe(task, finished);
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

/* One past the last position that can hold anything in the columns before `end_column`. */
static int64_t panel_bottom(const elimination *e, int64_t end_column) {
    int64_t bottom = e->rows;
    for (const int64_t *first = e->bounds.first_column; first && bottom > e->reach;) {
        const int64_t last_block = (bottom - 1) / ENVELOPE_BLOCK;
        if (first[last_block] < end_column)
            break;
        bottom = last_block * ENVELOPE_BLOCK;
    }
    return max64(bottom, e->reach);
}

static void run_pivot(const graph *g, const task_label *task, step *s) {
    const int64_t top = task->first_row, first = task->first_column,
                  width = task->end_column - first;
    const matrix rows = row_range(g->a, top, task->end_row);
    panel p = {column_range(rows, first, first + width),
               column_range(rows, top, top + width),
               top,
               first,
               {0}};
    if (g->e->diagonal.hermitian)
        p.upper = g->e->lower_only ? g->e->uppers[task->step % LOOKAHEAD_STEPS]
                                   : block(g->a, top, first, width, g->a.cols - first);
    TYPED(eliminate_panel)(g->e, p, s);
}

/* On one run of the task's columns, which TASK_LOWER ignores. */
static void run_on_columns(const graph *g, const task_label *task, const step *s, span run) {
    const int64_t top = s->source.first_term;
    const matrix columns = block(g->a, top, run.first, g->a.rows - top, run.end - run.first);
    if (task->kind == TASK_UPPER) {
        TYPED(finish_upper)(g->e, s, columns, run.first);
        return;
    }
    for (span rows = {0, task->first_row};
         (rows = next_rows(g->e, s, (span){rows.end, task->end_row})).first < task->end_row;) {
        if (task->kind == TASK_LOWER)
            TYPED(finish_lower)(g->e, s, rows.first - top, rows.end - top);
        else if (s->hermitian)
            TYPED(update_lower_rows)(g->e, s, columns, run.first, rows.first - top, rows.end - top);
        else
            TYPED(update_rows)(g->e, s, columns, rows.first - top, rows.end - top);
    }
}

static void run(graph *g, task_label task) {
    step *s = &g->steps[task.step % LOOKAHEAD_STEPS].terms;
    observe(&task, false);
    const unsigned mode = begin_flushing(g->e->flushes);
    span columns = {task.first_column, task.end_column};
    if (task.kind == TASK_PIVOT)
        run_pivot(g, &task, s);
    else if (task.kind == TASK_LOWER)
        run_on_columns(g, &task, s, columns);
    else
        for (; (columns = next_columns(g->e, s, columns)).first < task.end_column;
             columns = (span){columns.end, task.end_column})
            run_on_columns(g, &task, s, columns);
    end_flushing(mode);
    observe(&task, true);
}

/* Runs the task once it holds its tokens. An update shares `first` and `second`, and any other task
 * owns them. Unless NULL, it also shares `rows`. */
static void submit(graph *g, task_label task, const token *first, const token *second,
                   const token *rows) {
    const live_step *live = &g->steps[task.step % LOOKAHEAD_STEPS];
    const token *in_use = &live->in_use;
    rows = rows ? rows : &live->no_rows;
    (void)in_use, (void)first, (void)second, (void)rows; /* A build without OpenMP ignores them. */
    if (!g->parallel) {
        run(g, task);
    } else if (task.kind == TASK_UPDATE) {
#pragma omp task depend(in : in_use[0], first[0], second[0])
        run(g, task);
    } else if (first == second) {
#pragma omp task depend(in : in_use[0], rows[0]) depend(inout : first[0])
        run(g, task);
    } else {
#pragma omp task depend(in : in_use[0], rows[0]) depend(inout : first[0], second[0])
        run(g, task);
    }
}

/* Cuts the step's updated rows into equal tiles, of whole register tiles if they are large. */
static void cut_rows(const graph *g, live_step *live) {
    const panel p = live->terms.source;
    live->rows =
        (span){p.first_term + first_updated_row(&live->terms), p.first_term + p.columns.rows};
    const int64_t rows = max64(1, live->rows.end - live->rows.first);
    const int64_t even = divide_up(rows, divide_up(rows, g->e->blocks.tile_rows));
    live->tile_height = round_up(even, even > 192 ? 48 : 1);
}

static span row_tile(const live_step *live, int64_t tile) {
    const int64_t first = live->rows.first + tile * live->tile_height;
    return (span){first, min64(first + live->tile_height, live->rows.end)};
}

/* Submits the task for each row tile that it changes. `columns` is NULL for TASK_LOWER. */
static void submit_by_rows(graph *g, task_label task, const token *columns) {
    const live_step *live = &g->steps[task.step % LOOKAHEAD_STEPS];
    for (int64_t tile = 0; row_tile(live, tile).first < live->rows.end; tile++) {
        const span rows = row_tile(live, tile);
        const bool above_diagonal = live->terms.hermitian && rows.end <= task.first_column;
        if (above_diagonal || next_rows(g->e, &live->terms, rows).first == rows.end)
            continue;
        task.first_row = rows.first;
        task.end_row = rows.end;
        submit(g, task, &live->row_tiles[tile], columns ? columns : &live->row_tiles[tile], NULL);
    }
}

/* U12 of a Hermitian step goes in pieces, one for each row tile that mirrors its columns. */
static void submit_mirrored(graph *g, task_label task, const token *tile, const token *done) {
    const live_step *live = &g->steps[task.step % LOOKAHEAD_STEPS];
    for (const int64_t end = task.end_column; task.first_column < end;
         task.first_column = task.end_column) {
        const int64_t mirror =
            (min64(task.first_column, live->rows.end) - live->rows.first) / live->tile_height;
        const bool is_inside = task.first_column < live->rows.end;
        task.end_column = is_inside ? min64(row_tile(live, mirror).end, end) : end;
        submit(g, task, tile, done, is_inside ? &live->row_tiles[mirror] : NULL);
    }
}

/* U12 and the trailing update, for columns of one tile. Later tasks on them wait for `done`. */
static void submit_columns(graph *g, task_label task, const token *tile, const token *done) {
    const step *s = &g->steps[task.step % LOOKAHEAD_STEPS].terms;
    const span columns = {task.first_column, task.end_column};
    /* The next panel waits for its own token, so that one is always handed on. */
    if (tile == done && next_columns(g->e, s, columns).first == columns.end)
        return;
    task.kind = TASK_UPPER;
    if (s->hermitian)
        submit_mirrored(g, task, tile, done);
    else
        submit(g, task, tile, done, NULL);
    task.kind = TASK_UPDATE;
    submit_by_rows(g, task, done);
}

/* Meanwhile this thread runs tasks, first those that it waits for. */
static void wait_for(const graph *g, const token *columns, const token *in_use) {
    (void)columns, (void)in_use;
    if (g->parallel) {
#pragma omp task if (0) depend(inout : columns[0], in_use[0])
        {}
    }
}

bool TYPED(goes_on)(progress report, matrix a, int64_t column) {
    if (!report.callback)
        return true;
    const double done = (double)column, order = (double)min64(a.rows, a.cols);
    const double left = fmax(0, 1 - done / order) * (1 - done / (double)a.cols) *
                        fmax(0, 1 - done / (double)a.rows);
    return report.callback(report.start + (report.end - report.start) * (1 - left), report.data) ==
           0;
}

static bool run_steps(graph *g) {
    elimination *e = g->e;
    const int64_t end_column = g->end_column;
    const int64_t start = e->rank, width = e->blocks.panel_width, tile = e->blocks.tile_columns;
    const token *panel_token = &g->column_tiles[0];

    for (int64_t k = 0, first = start; first < end_column && e->rank < e->rows;
         k++, first += width) {
        live_step *live = &g->steps[k % LOOKAHEAD_STEPS];
        const int64_t end = min64(first + width, end_column);
        task_label task = {TASK_PIVOT, k, e->rank, panel_bottom(e, end), first, end};
        wait_for(g, panel_token, &live->in_use);
        if (!TYPED(goes_on)(g->report, g->a, first))
            return false;
        run(g, task);
        cut_rows(g, live);

        if (live->terms.lower_pending) {
            task.kind = TASK_LOWER;
            submit_by_rows(g, task, NULL);
        }
        panel_token = &g->column_tiles[min64((end - start) / tile, MAX_COLUMN_TILES - 1)];
        const bool left_diagonal = live->terms.hermitian && e->rank < end;
        if (!live->terms.has_pivots && !left_diagonal)
            continue;

        /* The next panel's columns go first and by themselves: the lookahead. */
        for (task.first_column = end; task.first_column < e->cols;
             task.first_column = task.end_column) {
            const int64_t index = (task.first_column - start) / tile;
            const bool is_next_panel = task.first_column == first + width && end < end_column;
            task.end_column =
                min64(is_next_panel ? end + width : start + (index + 1) * tile, e->cols);
            const token *done = is_next_panel ? &g->next_panel : &g->column_tiles[index];
            submit_columns(g, task, &g->column_tiles[index], done);
        }
        if (left_diagonal)
            break;
        panel_token = &g->next_panel;
    }
    return true;
}

static void run_graph(void *job) {
    graph *g = job;
    g->finished = run_steps(g);
}

bool TYPED(eliminate)(elimination *e, matrix a, int64_t end_column, progress report) {
    graph g;
    g.e = e;
    g.a = a;
    g.end_column = end_column;
    g.report = report;
    g.parallel = e->blocks.threads > 1 && e->blocks.has_tasks;
    const int threads = g.parallel ? e->blocks.threads : 1;
    ordlu_run_with_tasks(threads, run_graph, &g);
    if (g.finished && e->diagonal.hermitian && !e->lower_only && e->rank < e->rows) {
        TYPED(end_symmetry)(e, a);
        ordlu_run_with_tasks(threads, run_graph, &g);
    }
    return g.finished;
}
