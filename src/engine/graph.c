/* The calling thread eliminates each panel as soon as its columns are up to date, and then creates
 * the tasks of that step alone. It knows the panel's rank by then, so an empty panel makes none.
 * tuning.h lists what each task waits for. */
#include "engine/graph.h"

#include "arithmetic/subnormals.h"
#include "engine/panel.h"
#include "platform/threads.h"
#include "platform/tuning.h"

/* Tasks depend on the addresses of tokens. Those that only read one run side by side. */
typedef char token;

typedef struct {
    step terms;
    token in_use, row_tiles[MAX_ROW_TILES];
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

static void run(graph *g, task_label task) {
    step *s = &g->steps[task.step % LOOKAHEAD_STEPS].terms;
    const int64_t top = task.kind == TASK_PIVOT ? g->e->rank : s->source.first_term;
    const matrix rows = row_range(g->a, top, g->a.rows);
    const matrix columns = column_range(rows, task.first_column, task.end_column);
    observe(&task, false);
    const unsigned mode = begin_flushing(g->e->flushes);
    switch (task.kind) {
    case TASK_PIVOT: {
        const panel p = {columns, column_range(rows, top, top + columns.cols), top,
                         task.first_column};
        TYPED(eliminate_panel)(g->e, p, s);
        break;
    }
    case TASK_LOWER:
        TYPED(finish_lower)(g->e, s, task.first_row - top, task.end_row - top);
        break;
    case TASK_UPPER:
        TYPED(finish_upper)(g->e, s, columns, task.first_column);
        break;
    case TASK_UPDATE:
        TYPED(update_rows)(g->e, s, columns, task.first_row - top, task.end_row - top);
        break;
    }
    end_flushing(mode);
    observe(&task, true);
}

/* Runs the task once it holds both tokens: an update shares them, any other task owns them. */
static void submit(graph *g, task_label task, const token *first, const token *second) {
    const token *in_use = &g->steps[task.step % LOOKAHEAD_STEPS].in_use;
    (void)in_use, (void)first, (void)second; /* A build without OpenMP has no use for them. */
    if (!g->parallel) {
        run(g, task);
    } else if (task.kind == TASK_UPDATE) {
#pragma omp task depend(in : in_use[0], first[0], second[0])
        run(g, task);
    } else if (first == second) {
#pragma omp task depend(in : in_use[0]) depend(inout : first[0])
        run(g, task);
    } else {
#pragma omp task depend(in : in_use[0]) depend(inout : first[0], second[0])
        run(g, task);
    }
}

/* Submits the task for each tile of the step's updated rows. `columns` is NULL for TASK_LOWER. */
static void submit_by_rows(graph *g, task_label task, const token *columns) {
    const live_step *live = &g->steps[task.step % LOOKAHEAD_STEPS];
    const int64_t first = live->terms.source.first_term + first_updated_row(&live->terms);
    const int64_t rows = g->a.rows - first;
    if (rows == 0)
        return;
    /* Equal tiles, cut on whole register tiles where they are large enough. */
    const int64_t even = divide_up(rows, divide_up(rows, g->e->blocks.tile_rows));
    const int64_t height = round_up(even, even > 192 ? 48 : 1);
    for (int64_t tile = 0; tile * height < rows; tile++) {
        task.first_row = first + tile * height;
        task.end_row = min64(task.first_row + height, g->a.rows);
        submit(g, task, &live->row_tiles[tile], columns ? columns : &live->row_tiles[tile]);
    }
}

/* U12 and the trailing update, for columns of one tile. Later tasks on them wait for `done`. */
static void submit_columns(graph *g, task_label task, const token *tile, const token *done) {
    task.kind = TASK_UPPER;
    submit(g, task, tile, done);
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

static bool run_steps(graph *g, int64_t end_column, progress report) {
    elimination *e = g->e;
    const int64_t start = e->rank, width = e->blocks.panel_width, tile = e->blocks.tile_columns;
    const token *panel_token = &g->column_tiles[0];

    for (int64_t k = 0, first = start; first < end_column && e->rank < e->rows;
         k++, first += width) {
        const live_step *live = &g->steps[k % LOOKAHEAD_STEPS];
        const int64_t end = min64(first + width, end_column);
        task_label task = {TASK_PIVOT, k, e->rank, e->rows, first, end};
        wait_for(g, panel_token, &live->in_use);
        if (!TYPED(goes_on)(report, g->a, first))
            return false;
        run(g, task);

        if (live->terms.lower_pending) {
            task.kind = TASK_LOWER;
            submit_by_rows(g, task, NULL);
        }
        panel_token = &g->column_tiles[min64((end - start) / tile, MAX_COLUMN_TILES - 1)];
        if (live->terms.moves.count == 0)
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
        panel_token = &g->next_panel;
    }
    return true;
}

static void run_graph(void *job) {
    graph *g = job;
    g->finished = run_steps(g, g->end_column, g->report);
}

bool TYPED(eliminate)(elimination *e, matrix a, int64_t end_column, progress report) {
    graph g;
    g.e = e;
    g.a = a;
    g.end_column = end_column;
    g.report = report;
    g.parallel = e->blocks.threads > 1;
    ordlu_run_with_tasks(e->blocks.threads, run_graph, &g);
    return g.finished;
}
