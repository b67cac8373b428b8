#include "solve/iterate.h"

#include "solve/consistency.h"
#include "solve/sizes.h"

/* Under large growth the error falls unevenly, so a few steps in a row may fail to halve it. */
enum { MOST_STEPS = 40, MOST_STALLS = 3 };

void TYPED(measure_rows)(const panel_set *work, matrix a, scalar *sizes,
                         const block_visitor *also) {
    const matrix weights = vector_at(work->panels, a.cols);
    TYPED(fill)(weights, (real)(1 / row_divisor(a)));
    TYPED(sum_rows)(work->crew, a, weights, vector_at(sizes, a.rows), also);
}

void TYPED(place_iterate)(iterate *current, const panel_set *work, int64_t width) {
    const int64_t m = current->given->a.rows, n = current->given->a.cols;
    current->crew = work->crew;
    current->b = panel(work, 0, m, width);
    current->x = panel(work, 1, n, width);
    current->best = panel(work, 2, n, width);
    current->residual = panel(work, 3, m, width);
    current->terms = panel(work, 4, m, width);
    current->spare = panel(work, 5, m, width);
}

/* r / (divisor row_size x + b), also where that denominator overflows. */
static double normwise_error(double r, double divisor, double row_size, double x, double b) {
    if (r == 0)
        return 0;
    const double denominator = row_size * x * divisor + b;
    return isfinite(denominator) ? r / denominator : r / divisor / x / (row_size + b / divisor / x);
}

/* Where an equation's b and all its terms should be 0, they are noise, and so is their ratio. Such
 * an equation is measured against its whole row instead (Arioli, Demmel and Duff, 1989). */
static double equation_error(const iterate *current, int64_t i, int64_t j, double divisor,
                             double x_norm, double b_norm) {
    const double negligible = sqrt((double)UNIT_ROUNDOFF);
    const double r = size_of(*at(current->residual, i, j)), b = size_of(*at(current->b, i, j));
    const double sum = size_at(current->terms, i, j) + b, terms = sum < DBL_MAX ? sum : DBL_MAX;
    const double row_size = real_part(current->given->row_sizes[i]);
    if (b <= negligible * b_norm && terms <= negligible * row_size * x_norm * divisor)
        return normwise_error(r, divisor, row_size, x_norm, b + REAL_MIN);
    return r / (terms + REAL_MIN);
}

static void measure_errors(iterate *current) {
    double x_norms[PANEL_WIDTH], b_norms[PANEL_WIDTH], r_norms[PANEL_WIDTH], a_norm;
    TYPED(measure_columns)(current->x, x_norms);
    TYPED(measure_columns)(current->b, b_norms);
    TYPED(measure_columns)(current->residual, r_norms);
    TYPED(measure_columns)(vector_at(current->given->row_sizes, current->b.rows), &a_norm);

    const double divisor = row_divisor(current->given->a);
    for (int64_t j = 0; j < current->x.cols; j++) {
        const bool is_usable = isfinite(r_norms[j]) && isfinite(x_norms[j]);
        current->componentwise[j] = is_usable ? 0 : NAN;
        current->normwise[j] =
            is_usable ? normwise_error(r_norms[j], divisor, a_norm, x_norms[j], b_norms[j]) : NAN;
    }
    for (int64_t t = 0; t < current->rank; t++)
        for (int64_t j = 0; j < current->x.cols; j++)
            keep_larger(&current->componentwise[j],
                        equation_error(current, equation_at(current, t), j, divisor, x_norms[j],
                                       b_norms[j]));
}

/* The BLAS is leased for no longer than this, so that `invert` may be a call with all threads. */
static ordlu_status measure(iterate *current) {
    blas_lease lease;
    const ordlu_status status = ordlu_begin_serial_blas(current->crew.threads, true, &lease);
    if (status != ORDLU_OK)
        return status;
    team crew = current->crew;
    crew.threads = lease.threads;
    const matrix x = current->x, x_sizes = with_rows(current->spare, x.rows);
    const matrix residual = current->residual, terms = current->terms;
    TYPED(take_sizes)(x, 1, 0, x_sizes);
    /* A x is summed apart from b, which a huge term would otherwise absorb. */
    TYPED(sum_terms)(crew, current->given->a, x, x_sizes, residual, terms);
    ordlu_end_serial_blas(&lease);
    for (int64_t i = 0; i < terms.rows; i++)
        for (int64_t j = 0; j < terms.cols; j++) {
            *at(residual, i, j) = *at(current->b, i, j) - *at(residual, i, j);
            /* Too small a sum only overstates the error. */
            const real sum = size_at(terms, i, j);
            *at(terms, i, j) = sum <= REAL_MAX ? sum : REAL_MAX;
        }
    measure_errors(current);
    return ORDLU_OK;
}

static void measure_at_end(iterate *current) {
    const scalar *row_sizes = current->given->row_units;
    const int64_t *order = current->equation_order;
    TYPED(measure_levels)(current->b, row_sizes, order, current->rank, current->levels);
    TYPED(measure_levels)(current->terms, row_sizes, order, current->rank, current->condition);
    double b_norms[PANEL_WIDTH], term_norms[PANEL_WIDTH];
    TYPED(measure_columns)(current->b, b_norms);
    TYPED(measure_columns)(current->terms, term_norms);
    TYPED(measure_columns)(current->residual, current->misfit);
    for (int64_t j = 0; j < current->b.cols; j++) {
        current->misfit[j] = normwise_error(current->misfit[j], 1, 1, term_norms[j], b_norms[j]);
        if (current->condition[j] > 0)
            current->condition[j] /= current->levels[j];
    }
}

typedef struct {
    double best_error;
    int stalls;
    bool done;
} column_progress;

/* Returns whether the column has a new best iterate. */
static bool record_step(column_progress *column, double error, double goal, double level,
                        bool is_last) {
    const bool improved = error < column->best_error;
    column->stalls = error <= column->best_error / 2 ? 0 : column->stalls + 1;
    if (improved)
        column->best_error = error;
    const int patience = column->best_error <= level ? 1 : MOST_STALLS;
    column->done = is_last || error <= goal || column->stalls >= patience;
    return improved;
}

static ordlu_status correct(const iterate *current, const column_progress *columns) {
    const ordlu_status status = current->invert(current);
    const matrix correction = with_rows(current->residual, current->x.rows);
    for (int64_t i = 0; i < correction.rows && status == ORDLU_OK; i++)
        for (int64_t j = 0; j < correction.cols; j++)
            if (!columns[j].done)
                *at(current->x, i, j) += *at(correction, i, j);
    return status;
}

/* Saves each column that has improved, and restores each that ends worse than it was. */
static void keep_best(const iterate *current, const bool *improved, const bool *goes_back) {
    for (int64_t i = 0; i < current->x.rows; i++) {
        scalar *latest = at(current->x, i, 0), *kept = at(current->best, i, 0);
        for (int64_t j = 0; j < current->x.cols; j++)
            if (improved[j])
                kept[j] = latest[j];
            else if (goes_back[j])
                latest[j] = kept[j];
    }
}

ordlu_status TYPED(improve)(iterate *current, bool has_x, double goal) {
    const double level = rounding_level(current->given->a);
    column_progress columns[PANEL_WIDTH];
    for (int64_t j = 0; j < PANEL_WIDTH; j++)
        columns[j] = (column_progress){.best_error = INFINITY};
    ordlu_status status = ORDLU_OK;
    if (!has_x) {
        TYPED(fill)(current->x, 0);
        TYPED(copy)(current->b, current->residual);
        status = correct(current, columns);
    }
    TYPED(copy)(current->x, current->best);

    for (int step = 0; status == ORDLU_OK; step++) {
        status = measure(current);
        if (status != ORDLU_OK)
            break;
        bool improved[PANEL_WIDTH] = {false}, goes_back[PANEL_WIDTH] = {false};
        bool all_done = true, any_goes_back = false;
        for (int64_t j = 0; j < current->x.cols; j++) {
            if (columns[j].done)
                continue;
            improved[j] = record_step(&columns[j], current->componentwise[j], goal, level,
                                      step == MOST_STEPS);
            goes_back[j] = !improved[j] && columns[j].done;
            any_goes_back = any_goes_back || goes_back[j];
            all_done = all_done && columns[j].done;
        }
        if (all_done && !any_goes_back) {
            measure_at_end(current);
            break;
        }
        keep_best(current, improved, goes_back);
        if (!all_done)
            status = correct(current, columns);
    }
    return status;
}
