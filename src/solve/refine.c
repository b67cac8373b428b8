#include "base/error.h"
#include "solve/checks.h"
#include "solve/iterate.h"

enum { PANEL_B, PANEL_X, PANEL_BEST, PANEL_RESIDUAL, PANEL_TERMS, PANEL_SPARE, PANEL_COUNT };

/* Under large growth the error falls unevenly, so a few steps in a row may fail to halve it. */
enum { MOST_STEPS = 40, MOST_STALLS = 3 };

typedef struct {
    double best_error;
    int stalls;
    bool done;
} column_progress;

/* Returns whether the column has a new best iterate. */
static bool record_step(column_progress *column, double error, double level, bool is_last) {
    const bool improved = error < column->best_error;
    column->stalls = error <= column->best_error / 2 ? 0 : column->stalls + 1;
    if (improved)
        column->best_error = error;
    const int patience = column->best_error <= level ? 1 : MOST_STALLS;
    column->done = is_last || error <= 2 * UNIT_ROUNDOFF || column->stalls >= patience;
    return improved;
}

static void correct(const iterate *current, const column_progress *columns) {
    const matrix correction = independent(current->system, current->residual);
    TYPED(sweep_forward)(current->system, correction);
    TYPED(sweep_backward)(current->system, correction);
    for (int64_t i = 0; i < correction.rows; i++)
        for (int64_t j = 0; j < correction.cols; j++)
            if (!columns[j].done)
                *at(current->x, i, j) += *at(correction, i, j);
}

/* Leaves `current` at the best iterate of each column, measured. */
static void improve(iterate *current, matrix best) {
    const matrix x = current->x;
    const double level = rounding_level(current->system);
    column_progress columns[PANEL_WIDTH];
    for (int64_t j = 0; j < x.cols; j++)
        columns[j] = (column_progress){.best_error = INFINITY};
    TYPED(copy)(x, best);

    for (int step = 0;; step++) {
        TYPED(measure_iterate)(current);
        bool all_done = true, went_back = false;
        for (int64_t j = 0; j < x.cols; j++) {
            if (columns[j].done)
                continue;
            const matrix latest = column_range(x, j, j + 1), kept = column_range(best, j, j + 1);
            if (record_step(&columns[j], current->componentwise[j], level, step == MOST_STEPS)) {
                TYPED(copy)(latest, kept);
            } else if (columns[j].done) {
                TYPED(copy)(kept, latest);
                went_back = true;
            }
            all_done = all_done && columns[j].done;
        }
        if (all_done && !went_back)
            return;
        if (!all_done)
            correct(current, columns);
    }
}

/* `status` and *backward_error are those of the panels so far. */
static ordlu_status refine_panel(const linear_system *system, operand a, matrix b, matrix x,
                                 ordlu_status status, double *backward_error) {
    const int64_t width = b.cols, height = max64(b.rows, x.rows);
    iterate current = {.system = system,
                       .a = a,
                       .b = panel(system, PANEL_B, b.rows, width),
                       .x = panel(system, PANEL_X, x.rows, width),
                       .residual = panel(system, PANEL_RESIDUAL, b.rows, width),
                       .terms = panel(system, PANEL_TERMS, b.rows, width),
                       .spare = panel(system, PANEL_SPARE, height, width)};
    TYPED(load_panel)(system, system->f, b, current.b);
    TYPED(load_panel)(system, system->g, x, current.x);
    improve(&current, panel(system, PANEL_BEST, x.rows, width));
    for (int64_t j = 0; j < width; j++) {
        if (!isfinite(current.normwise[j]))
            return ordlu_fail(ORDLU_ERROR_OVERFLOW, "computing A x overflowed the scalar type");
        *backward_error = fmax(*backward_error, current.normwise[j]);
    }
    TYPED(store_panel)(system, system->g, current.x, x);
    if (status == ORDLU_OK &&
        !TYPED(is_accurate)(&current, panel(system, PANEL_BEST, height, width)))
        return ORDLU_INACCURATE;
    return status;
}

static ordlu_status refine_all(linear_system *system, matrix original, matrix b, matrix x,
                               double *backward_error) {
    ordlu_status status = TYPED(open_system)(system, b.cols, PANEL_COUNT);
    if (status != ORDLU_OK)
        return status;
    const operand a = {.kind = OPERAND_A,
                       .stored = system->f.kind == OPERAND_L ? original : transposed(original),
                       .row_order = system->f.row_order,
                       .column_order = system->g.row_order,
                       .rows = b.rows,
                       .cols = x.rows};
    TYPED(measure_rows)(system, a);
    for (int64_t j = 0; j < b.cols && status >= ORDLU_OK; j += PANEL_WIDTH) {
        const int64_t end = min64(j + PANEL_WIDTH, b.cols);
        status = refine_panel(system, a, column_range(b, j, end), column_range(x, j, end), status,
                              backward_error);
    }
    TYPED(close_system)(system);
    return status;
}

ordlu_status TYPED(refine)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                           const scalar *a, int64_t lda, ordlu_transpose op, int64_t nrhs,
                           const scalar *b, int64_t ldb, scalar *x, int64_t ldx,
                           double *backward_error) {
    linear_system system;
    ordlu_status status = TYPED(describe_system)(factors, lu, ldlu, op, &system);
    if (status != ORDLU_OK)
        return status;
    const matrix original = view(factors->layout, factors->rows, factors->cols, a, lda);
    const matrix right_side = view(factors->layout, system.equations, nrhs, b, ldb);
    const matrix solution = view(factors->layout, system.unknowns, nrhs, x, ldx);
    status = TYPED(check_input)("a", original);
    if (status == ORDLU_OK)
        status = TYPED(check_input)("b", right_side);
    if (status == ORDLU_OK)
        status = TYPED(check_input)("x", solution);
    double error = 0;
    if (status == ORDLU_OK && nrhs > 0)
        status = refine_all(&system, original, right_side, solution, &error);
    if (status >= ORDLU_OK && backward_error)
        *backward_error = error;
    return status;
}
