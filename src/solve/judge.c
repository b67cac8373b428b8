#include "solve/judge.h"

#include "base/error.h"
#include "platform/pages.h"
#include "solve/order.h"
#include "solve/sizes.h"

/* The draws of errors that stand for all others. The first keeps in step. */
enum { DRAWS = 3 };

/* A dependent equation has slack of its own, and collects that of those it depends on. */
enum { SLACK_MARGIN = 4, GRAM_MARGIN = 16 };

/* The elimination amplifies the residual of dependent equations; this is how far it may. */
enum { DEPENDENT_MARGIN = 256 };

/* The mean size of a random weight. */
#define WEIGHT 1.5

/* A singular core cannot solve a random system even to so few digits. */
#define PROBE_ERROR (IS_DOUBLE ? 0x1p-20 : 0x1p-18)

/* The most that rounding changes the sum of a row by, relative to its terms. */
static double rounding_level(const original *given) {
    return 4 * UNIT_ROUNDOFF * sqrt((double)row_length(given->a.entries) + 1);
}

int64_t TYPED(judged_width)(const original *given, int64_t nrhs) {
    return max64(DRAWS, min64(nrhs, given->a.is_band ? BAND_PANEL_WIDTH : PANEL_WIDTH));
}

static void carve_judge(judge *j, arena *from, int64_t nrhs) {
    const inverse *core = j->current.core;
    const int64_t width = max64(1, min64(nrhs, TYPED(judged_width)(j->current.given, nrhs)));
    TYPED(carve_iterate)(&j->current, from, width);
    j->range = carve_range_test(from, core, width);
    j->roundings = carve_matrix(from, core->equations, 1);
    j->draws = carve_matrix(from, core->equations, DRAWS);
    j->moves = carve_matrix(from, core->unknowns, DRAWS);
}

ordlu_status TYPED(open_judge)(judge *j, const original *given, const inverse *core, int64_t nrhs) {
    const bool is_exact = has_exact_residuals(given, nrhs);
    *j = (judge){.current = {.given = given, .core = core, .is_exact = is_exact}};
    arena measured = {NULL, 0};
    carve_judge(j, &measured, nrhs);
    j->memory = ordlu_allocate_large(bytes_needed(&measured));
    if (!j->memory)
        return ordlu_fail_memory();
    carve_judge(j, &(arena){j->memory, 0}, nrhs);
    const bool calls_blas = sums_by_blas(SUM_SIZES, given->a.is_band, nrhs);
    const ordlu_status status =
        ordlu_begin_serial_blas(j->current.crew.threads, calls_blas, &j->lease);
    if (status == ORDLU_OK)
        j->current.crew.threads = j->lease.threads;
    else
        free(j->memory);
    return status;
}

void TYPED(close_judge)(const judge *j) {
    ordlu_end_serial_blas(&j->lease);
    free(j->memory);
}

/* ---- Measuring an improved iterate ----------------------------------------------------------- */

static double terms_at(const iterate *c, int64_t i, int64_t column) {
    const real terms = real_part(column_of(c->terms, column)[i]);
    return terms <= REAL_MAX ? terms : REAL_MAX;
}

/* r / (|A| x + b), also where that denominator overflows. */
static double normwise_error(const original *given, double r, double x, double b) {
    const double denominator = given->norm * x * given->divisor + b;
    return isfinite(denominator) ? share_of(r, denominator)
                                 : r / given->divisor / x / (given->norm + b / given->divisor / x);
}

/* The rows of a Gram matrix are products with the columns of some data. If d is left of a squared
 * column, its product with the fit's residual is sqrt(d) times a norm like the fit's own. */
static double gram_slack(const judge *j, int64_t i, double energy) {
    const double diagonal = size_of(*band_at(j->current.given->a.entries, i, i));
    return GRAM_MARGIN * sqrt(fmin(j->allowed.dropped, j->allowed.tolerance * diagonal)) *
           sqrt(energy);
}

/* Clears each miss that the slack in A allows, unless it is a good part of b. */
static void forgive_slack(const judge *j, const iterate *c, int64_t column) {
    const scalar *x = column_of(c->x, column), *b = column_of(c->b, column);
    const bool is_gram = j->allowed.dropped > 0;
    double in_row = 0, energy = 0;
    for (int64_t k = 0; k < c->x.rows; k++) {
        in_row += (double)real_part(j->allowed.of_columns[k]) * size_of(x[k]);
        energy += is_gram ? real_part(times(conjugate(x[k]), b[k])) : 0;
    }
    const double most = TYPED(weighted_norm)(b, NULL, c->b.rows) / SLACK_MARGIN;
    for (int64_t t = c->core->rank; t < c->b.rows; t++) {
        const int64_t i = equation_at(c->core, t);
        const double allowed = fmax(SLACK_MARGIN * in_row, is_gram ? gram_slack(j, i, energy) : 0);
        if (size_of(*at(c->residual, i, column)) <= fmin(allowed, most))
            *at(c->residual, i, column) = 0;
    }
}

static double larger(double a, double b) {
    return a > b ? a : b;
}

/* Returns false after an overflow. */
static bool measure_column(const judge *j, const iterate *c, int64_t column, findings *found) {
    const original *given = c->given;
    const scalar *b = column_of(c->b, column), *x = column_of(c->x, column);
    const scalar *r = column_of(c->residual, column);
    const double x_norm = TYPED(weighted_norm)(x, NULL, c->x.rows);
    const double r_norm = TYPED(weighted_norm)(r, NULL, c->b.rows);
    if (!isfinite(x_norm) || !isfinite(r_norm))
        return false;
    const double b_norm = TYPED(weighted_norm)(b, NULL, c->b.rows);
    keep_larger(&found->backward_error, normwise_error(given, r_norm, x_norm, b_norm));
    if (j->allowed.of_columns)
        forgive_slack(j, c, column);

    /* Lifted as in the loop, so that nothing leaves the range. */
    const double unit = c->columns[column].lift, *row_sizes = given->row_sizes;
    double x_size = 0;
    for (int64_t k = 0; k < c->x.rows; k++)
        x_size = larger(x_size, size_of(x[k]) * unit * given->column_sizes[k]);
    double b_level = 0, r_level = 0, terms_level = 0, backward = 0, core_miss = 0,
           componentwise = 0;
    for (int64_t t = 0; t < c->b.rows; t++) {
        const int64_t i = equation_at(c->core, t);
        const double terms = terms_at(c, i, column), miss = size_of(r[i]);
        const double own_r = share_of(miss * unit, row_sizes[i]);
        componentwise = larger(componentwise, miss / (terms + REAL_MIN));
        r_level = larger(r_level, own_r);
        terms_level = larger(terms_level, row_sizes[i] > 0 ? terms * unit / row_sizes[i] : 0);
        if (t < c->core->rank) {
            const double own_b = share_of(size_of(b[i]) * unit, row_sizes[i]);
            b_level = larger(b_level, own_b);
            backward = larger(backward, share_of(own_r, x_size + own_b));
            core_miss = larger(core_miss, miss);
        }
    }
    /* The error of x is at least its backward error, whatever the corrections say. */
    const column_state *state = &c->columns[column];
    keep_larger(&found->forward_error, x_norm + r_norm > 0 ? 2 * state->error + UNIT_ROUNDOFF : 0);
    keep_larger(&found->scaled_error, larger(state->scaled_error, backward));
    backward = larger(backward, normwise_error(given, core_miss, x_norm, b_norm));
    keep_larger(&found->instability, backward / rounding_level(given));
    keep_larger(&found->misfit, share_of(r_level, terms_level) / rounding_level(given));
    keep_larger(&found->componentwise, componentwise / rounding_level(given));
    keep_larger(&found->loss, share_of(UNIT_ROUNDOFF * terms_level, b_level));
    keep_larger(&found->distance, share_of(UNIT_ROUNDOFF * terms_level + r_level, b_level));
    return true;
}

/* How far one rounding of the data moves any column of x, relative to it in the norm with these
 * weights: with random errors, and with errors that keep in step. */
static ordlu_status measure_moves(const judge *j, const iterate *c, const double *weights,
                                  double *at_random, double *in_step) {
    /* All columns go in as one, each with the lifted norm of the first that is not 0. */
    const int64_t n = c->x.rows;
    double unit = 0;
    TYPED(fill)(j->roundings, 0);
    for (int64_t column = 0; column < c->x.cols; column++) {
        const double norm = TYPED(weighted_norm)(column_of(c->x, column), weights, n);
        unit = unit > 0 ? unit : norm * c->columns[column].lift;
        const double factor = norm > 0 ? unit / norm * UNIT_ROUNDOFF : 0;
        for (int64_t i = 0; i < c->b.rows; i++)
            j->roundings.data[i] =
                (real)larger(real_part(j->roundings.data[i]), terms_at(c, i, column) * factor);
    }
    for (int k = 0; k < DRAWS; k++)
        TYPED(draw_errors)(IN_STEP + k, j->roundings, c->x, column_range(j->draws, k, k + 1));
    const ordlu_status status = c->core->apply(c->core, j->draws, j->moves, SKIPPED);
    *at_random = *in_step = 0;
    for (int k = 0; k < DRAWS && status == ORDLU_OK; k++) {
        const double move = TYPED(weighted_norm)(column_of(j->moves, k), weights, n);
        const double share = isnan(move) ? INFINITY : share_of(move, unit);
        keep_larger(k == 0 ? in_step : at_random, k == 0 ? share : share / WEIGHT);
    }
    return status;
}

/* Gives the range test the misses of an iterate, and errors of this share of its terms. */
static range_test start_range_test(const judge *j, const iterate *c, double share) {
    const range_test test = first_columns(j->range, c->x.cols);
    for (int64_t column = 0; column < c->x.cols; column++)
        for (int64_t t = 0; t < c->b.rows; t++) {
            const int64_t i = equation_at(c->core, t);
            const scalar r = *at(c->residual, i, column);
            if (t >= c->core->rank)
                *at(test.misses, t - c->core->rank, column) = r;
            *at(test.errors, i, column) = (real)(share * (terms_at(c, i, column) + REAL_MIN));
        }
    return test;
}

/* ---- The questions --------------------------------------------------------------------------- */

static ordlu_status measure_panel(const judge *j, const iterate *c, int64_t first,
                                  findings *found) {
    for (int64_t column = 0; column < c->x.cols; column++)
        if (!measure_column(j, c, column, found))
            return ORDLU_ERROR_OVERFLOW;
    double at_random, in_step;
    const ordlu_status status = measure_moves(j, c, NULL, &at_random, &in_step);
    if (status != ORDLU_OK)
        return status;
    const double condition = larger(at_random, in_step) / UNIT_ROUNDOFF;
    keep_larger(&found->condition, condition);
    /* No correction can see what the residual's own rounding moves x by. */
    const double floor = rounding_level(c->given) * (c->is_exact ? UNIT_ROUNDOFF : 1);
    keep_larger(&found->forward_error, floor * condition);

    if (c->core->rank < c->b.rows) {
        const range_test test = start_range_test(j, c, rounding_level(c->given));
        range_result range =
            TYPED(test_range)(c->core, test, c->b, c->given->row_sizes, MOST_DRAWS);
        range.worst.column += first;
        keep_larger(&range.over_b, found->range.over_b);
        found->range.over_b = range.over_b;
        if (!(range.over_noise <= found->range.over_noise))
            found->range = range;
    }
    return ORDLU_OK;
}

ordlu_status TYPED(solve_and_measure)(const judge *j, matrix b, matrix x, bool has_x,
                                      findings *found) {
    ordlu_status status = ORDLU_OK;
    for (int64_t first = 0; first < b.cols && status == ORDLU_OK; first += j->current.b.cols) {
        const int64_t end = min64(first + j->current.b.cols, b.cols);
        const iterate c = TYPED(narrowed)(j->current, end - first);
        TYPED(copy)(column_range(b, first, end), c.b);
        TYPED(conjugate_if)(j->conjugated, c.b);
        if (has_x) {
            TYPED(copy)(column_range(x, first, end), c.x);
            TYPED(conjugate_if)(j->conjugated, c.x);
        }
        status = TYPED(improve)(&c, has_x, 0);
        if (status == ORDLU_OK)
            status = measure_panel(j, &c, first, found);
        if (status == ORDLU_OK) {
            TYPED(conjugate_if)(j->conjugated, c.x);
            TYPED(copy)(c.x, column_range(x, first, end));
        }
    }
    return status;
}

/* The first column of the panels, with exact residuals. */
static iterate exact_column(const judge *j) {
    iterate c = j->current;
    c.is_exact = true;
    return TYPED(narrowed)(c, 1);
}

/* A singular core solves a b from its range as well as any other, but not a random one. */
ordlu_status TYPED(measure_doubt)(const judge *j, double *doubt, double *loss) {
    const iterate c = exact_column(j);
    *doubt = *loss = 0;
    if (c.given->is_dominant && c.core->rank == c.b.rows)
        return ORDLU_OK;
    for (int64_t i = 0; i < c.b.rows; i++)
        c.b.data[i] = (real)(TYPED(random_weight)(MOST_DRAWS, i) * c.given->row_sizes[i]);
    *doubt = *loss = INFINITY;
    findings found = {0};
    ordlu_status status = TYPED(improve)(&c, false, PROBE_ERROR);
    if (status != ORDLU_OK || !measure_column(j, &c, 0, &found) ||
        !(found.scaled_error <= PROBE_ERROR))
        return status;
    double at_random, in_step;
    status = measure_moves(j, &c, c.given->column_sizes, &at_random, &in_step);
    /* Errors that all keep in step are the worst case, and rarely add up to two roundings. */
    *loss = found.loss;
    *doubt = larger(BLUR * at_random, 2 * in_step);
    return status;
}

/* A random combination of the dependent columns must be in the range of the others. */
ordlu_status TYPED(measure_leftover)(const judge *j, double *leftover) {
    const iterate c = exact_column(j);
    const inverse *core = c.core;
    *leftover = 0;
    if (core->rank == min64(core->equations, core->unknowns))
        return ORDLU_OK;
    TYPED(fill)(c.b, 0);
    TYPED(fill)(c.x, 0);
    for (int64_t t = core->rank; t < core->unknowns; t++) {
        const int64_t k = core->unknown_order[t];
        c.x.data[k] = (real)(TYPED(random_weight)(MOST_DRAWS, t) / c.given->column_sizes[k]);
    }
    const ordlu_status status = TYPED(improve)(&c, true, UNIT_ROUNDOFF);
    if (status != ORDLU_OK)
        return status;
    const range_test test = start_range_test(j, &c, UNIT_ROUNDOFF);
    const double over_noise = TYPED(weigh_misses)(core, test, c.x, IN_STEP, MOST_DRAWS).over_noise;
    *leftover = isnan(over_noise) ? INFINITY : over_noise;
    return ORDLU_OK;
}

ordlu_status TYPED(verdict_on)(const findings *found, double doubt, bool rows_were_chosen) {
    if (!(found->instability <= 1))
        return ORDLU_INACCURATE;
    /* A small backward error is not enough: a huge x has one even where there is no solution. */
    if (!(doubt < 1 && found->forward_error < 1))
        return needs_sound_core(found) ? ORDLU_SINGULAR : ORDLU_OK;
    if (!(found->range.over_noise <= 1))
        return found->loss <= NOISE_CAP ? ORDLU_INCONSISTENT : ORDLU_SINGULAR;
    if (!(found->range.over_b <= NOISE_CAP))
        return ORDLU_SINGULAR;
    /* The first independent equations may fit the others far worse than chosen ones would. */
    const bool is_loose = !fits_closely(found) && found->misfit > DEPENDENT_MARGIN;
    return is_loose && !rows_were_chosen ? ORDLU_INACCURATE : ORDLU_OK;
}
