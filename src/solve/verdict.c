/* Whether a refined solution is good. A small backward error is not enough: a huge x has one even
 * where the system has no solution. */
#include "solve/verdict.h"

#include "solve/consistency.h"
#include "solve/sizes.h"

/* The elimination amplifies the residual of dependent equations; this is how far it may. */
enum { DEPENDENT_MARGIN = 256 };

/* A dependent equation has slack of its own, and collects that of those it depends on. */
enum { SLACK_MARGIN = 4 };

enum { SENSITIVITY_PROBES = 3 };

/* Terms that rounding moves by this share have hardly a digit right. */
#define NO_DIGIT (1.0 / 16)

/* How large the true residual may be, given the rounding in the computed one. */
static real residual_bound(const iterate *current, int64_t i, int64_t j) {
    return size_of(*at(current->residual, i, j)) + UNIT_ROUNDOFF * size_at(current->terms, i, j) +
           UNIT_ROUNDOFF * size_of(*at(current->b, i, j));
}

static double scale_of_b(const iterate *current, int64_t i, int64_t j) {
    return fmax(size_of(*at(current->b, i, j)),
                current->levels[j] * real_part(current->given->row_units[i]));
}

/* Whether half the digits of b are lost among the terms of an equation. */
static bool is_swamped(const iterate *current, int64_t i, int64_t j) {
    return residual_bound(current, i, j) > sqrt((double)UNIT_ROUNDOFF) * scale_of_b(current, i, j);
}

static bool any_swamped(const iterate *current) {
    for (int64_t t = 0; t < current->rank; t++)
        for (int64_t j = 0; j < current->b.cols; j++)
            if (is_swamped(current, equation_at(current, t), j))
                return true;
    return false;
}

/* Where b is lost among the terms of an equation, x is still right if errors the size of the
 * residual hardly move those terms, as in a recurrence that grows. */
static bool is_insensitive(const linear_system *system, const iterate *current, int probe) {
    const matrix errors = current->spare, shift = current->x;
    const matrix moved = with_rows(current->best, errors.rows);
    for (int64_t i = 0; i < errors.rows; i++)
        for (int64_t j = 0; j < errors.cols; j++)
            *at(errors, i, j) = residual_bound(current, i, j);
    TYPED(draw_errors)(probe, errors, errors);
    TYPED(apply_inverse)(system, errors, moved, shift);
    TYPED(take_sizes)(shift, 1, 0, shift);
    TYPED(sum_terms)(current->crew, current->given->a, shift, shift, errors, moved);
    for (int64_t t = 0; t < current->rank; t++)
        for (int64_t j = 0; j < errors.cols; j++) {
            const int64_t i = equation_at(current, t);
            if (is_swamped(current, i, j) &&
                !(size_at(moved, i, j) <= NO_DIGIT * size_at(current->terms, i, j)))
                return false;
        }
    return true;
}

static bool loses_b(const linear_system *system, const iterate *current) {
    for (int64_t t = current->rank; t < current->b.rows; t++)
        for (int64_t j = 0; j < current->b.cols; j++) {
            const int64_t i = equation_at(current, t);
            if (UNIT_ROUNDOFF * size_at(current->terms, i, j) >
                NOISE_CAP * scale_of_b(current, i, j))
                return true;
        }
    for (int probe = 0; probe < SENSITIVITY_PROBES && any_swamped(current); probe++)
        if (!is_insensitive(system, current, probe))
            return true;
    return false;
}

/* Clears each miss that the slack in A allows, unless it is a good part of b. */
static void forgive_slack(const iterate *current) {
    double b_norms[PANEL_WIDTH];
    TYPED(measure_columns)(current->b, b_norms);
    for (int64_t j = 0; j < current->b.cols; j++) {
        double slack = 0;
        for (int64_t k = 0; k < current->x.rows; k++)
            slack += (double)real_part(current->given->slack[k]) * size_of(*at(current->x, k, j));
        slack = fmin(SLACK_MARGIN * slack, b_norms[j] / SLACK_MARGIN);
        for (int64_t t = current->rank; t < current->b.rows; t++) {
            scalar *miss = at(current->residual, equation_at(current, t), j);
            *miss = size_of(*miss) <= slack ? 0 : *miss;
        }
    }
}

/* The residuals of the independent equations are no random errors: a dependent equation misses by
 * just the combination of them that it is of those equations. `residual` is in the system's order.
 */
static void allow_for_residuals(const linear_system *system, matrix residual,
                                const evidence *given) {
    const matrix carried = given->spare;
    TYPED(copy)(independent(system, residual), independent(system, carried));
    TYPED(fill)(dependent(system, carried), 0);
    TYPED(sweep_forward)(system, carried);
    for (int64_t i = 0; i < residual.rows; i++)
        for (int64_t j = 0; j < residual.cols; j++)
            *at(given->errors, i, j) += size_of(*at(i < system->rank ? residual : carried, i, j));
}

static ordlu_status judge_dependent(const linear_system *system, const iterate *current,
                                    ordlu_pivot *worst) {
    const int64_t m = system->equations;
    const real level = (real)rounding_level(current->given->a);
    const matrix residual = current->spare;
    evidence given = {.b = with_rows(current->best, m),
                      .errors = with_rows(current->x, m),
                      .misses = dependent(system, residual),
                      .spare = current->residual};
    const matrix row_sizes = vector_at(current->given->row_units, m);
    TYPED(load_equations)(system, row_sizes, vector_at(system->row_sizes, m));
    TYPED(load_equations)(system, current->b, given.b);
    TYPED(load_equations)(system, current->residual, residual);
    TYPED(take_sizes)(current->terms, level, level * REAL_MIN, current->terms);
    TYPED(load_equations)(system, current->terms, given.errors);
    allow_for_residuals(system, residual, &given);
    for (int64_t j = 0; j < residual.cols; j++)
        given.clear_share[j] =
            current->given->slack || current->misfit[j] <= DEPENDENT_MARGIN * level ? NOISE_CAP : 0;
    return TYPED(judge_consistency)(system, &given, MOST_PROBES, worst);
}

ordlu_status TYPED(judge_iterate)(const linear_system *system, const iterate *current,
                                  ordlu_pivot *worst) {
    bool has_converged = true;
    for (int64_t j = 0; j < current->x.cols; j++)
        has_converged =
            has_converged && current->componentwise[j] <= rounding_level(current->given->a);
    if (!has_converged)
        return ORDLU_INACCURATE;
    if (current->given->slack)
        forgive_slack(current);
    if (loses_b(system, current))
        return ORDLU_SINGULAR;
    return system->rank < system->equations ? judge_dependent(system, current, worst) : ORDLU_OK;
}
