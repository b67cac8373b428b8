/* Whether a refined solution is good. A small backward error is not enough: a huge x has one even
 * where the system has no solution. */
#include "solve/allowance.h"
#include "solve/iterate.h"

/* The elimination amplifies the residual of dependent equations; this is how far it may. */
enum { DEPENDENT_MARGIN = 64 };

enum { SENSITIVITY_PROBES = 3 };

/* How large the true residual may be, given the rounding in the computed one. */
static real residual_bound(const iterate *current, int64_t i, int64_t j) {
    return size_of(*at(current->residual, i, j)) + UNIT_ROUNDOFF * size_at(current->terms, i, j);
}

static bool is_small_beside_b(const iterate *current, const double *levels, int64_t i, int64_t j) {
    const double row_size = real_part(current->system->row_sizes[i]);
    return residual_bound(current, i, j) <= NOISE_CAP * levels[j] * row_size;
}

static bool all_small_beside_b(const iterate *current, const double *levels, int64_t first,
                               int64_t end) {
    for (int64_t i = first; i < end; i++)
        for (int64_t j = 0; j < current->b.cols; j++)
            if (!is_small_beside_b(current, levels, i, j))
                return false;
    return true;
}

/* Where b is lost among the terms of an equation, x is still right if errors the size of the
 * residual hardly move those terms, as in a recurrence that grows. */
static bool is_insensitive(const iterate *current, const double *levels, int probe, matrix extra) {
    const linear_system *system = current->system;
    const matrix shift = independent(system, current->spare), moved = independent(system, extra);
    for (int64_t i = 0; i < shift.rows; i++)
        for (int64_t j = 0; j < shift.cols; j++)
            *at(shift, i, j) = residual_bound(current, i, j);
    TYPED(draw_errors)(probe, shift, shift);
    TYPED(sweep_forward)(system, shift);
    TYPED(sweep_backward)(system, shift);
    TYPED(take_sizes)(shift, 1, 0, shift);
    set_product(system->crew, part(current->a, 0, 0, shift.rows, shift.rows), MAGNITUDES, shift,
                moved);
    for (int64_t i = 0; i < shift.rows; i++)
        for (int64_t j = 0; j < shift.cols; j++)
            if (!is_small_beside_b(current, levels, i, j) &&
                !(size_at(moved, i, j) <= NOISE_CAP * size_at(current->terms, i, j)))
                return false;
    return true;
}

static bool dependent_equations_hold(const iterate *current, matrix extra) {
    const linear_system *system = current->system;
    const matrix residual = current->residual, allowance = row_range(extra, 0, residual.rows);
    const real level = (real)rounding_level(system);
    TYPED(take_sizes)(current->terms, level, level * REAL_MIN, allowance);
    for (int64_t i = 0; i < residual.rows; i++)
        for (int64_t j = 0; j < residual.cols; j++)
            *at(allowance, i, j) += ERROR_OF_B * size_of(*at(current->b, i, j)) +
                                    (i < system->rank ? size_of(*at(residual, i, j)) : 0);
    return TYPED(noise_explains)(system, allowance, MOST_PROBES, dependent(system, residual),
                                 row_range(current->spare, 0, residual.rows));
}

bool TYPED(is_accurate)(const iterate *current, matrix extra) {
    const linear_system *system = current->system;
    const double level = rounding_level(system);
    for (int64_t j = 0; j < current->x.cols; j++)
        if (!(current->componentwise[j] <= level &&
              current->normwise[j] <= DEPENDENT_MARGIN * level))
            return false;

    double levels[PANEL_WIDTH];
    TYPED(measure_levels)(system, current->b, levels);
    if (!all_small_beside_b(current, levels, system->rank, system->equations))
        return false;
    if (!all_small_beside_b(current, levels, 0, system->rank))
        for (int probe = 0; probe < SENSITIVITY_PROBES; probe++)
            if (!is_insensitive(current, levels, probe, extra))
                return false;
    return system->rank == system->equations || dependent_equations_hold(current, extra);
}
