#include "solve/consistency.h"

#include "solve/allowance.h"

/* The relative error granted to each term of F G' x. */
#define ERROR_OF_TERMS (64 * UNIT_ROUNDOFF)

/* What rounding can cost in the subnormal range. */
#define ERROR_OF_UNDERFLOW (ERROR_OF_TERMS * REAL_MIN)

enum { QUICK_PROBES = 2, ROW_SIZE_PROBES = 4 };

/* The rows of op(A) are sized by its products with random vectors. Those of F alone would count the
 * growth of the elimination too. */
static void estimate_row_sizes(const linear_system *system) {
    const matrix x = dense(panel(system, PANEL_SPARE, 0, 0).data, system->equations, 1, true);
    const matrix y = dense(panel(system, PANEL_ALLOWANCE, 0, 0).data, system->rank, 1, true);
    TYPED(fill)(dense(system->row_sizes, x.rows, 1, true), 0);
    for (int probe = 0; probe < ROW_SIZE_PROBES; probe++) {
        for (int64_t t = 0; t < system->rank; t++)
            x.data[t] = TYPED(probe_weight)(probe, t) / 4;
        set_product(system->crew, triangle_of(system->g), TRANSPOSED, independent(system, x), y);
        set_product(system->crew, system->f, AS_IS, y, x);
        for (int64_t i = 0; i < x.rows; i++)
            system->row_sizes[i] += size_of(x.data[i]);
    }
}

/* The error of the terms comes first, so that |F| |G'| |x| cannot overflow. */
static void allow_for_rounding(const linear_system *system, matrix b, matrix x, matrix allowance,
                               matrix spare) {
    estimate_row_sizes(system);
    double levels[PANEL_WIDTH];
    TYPED(measure_levels)(system, b, levels);

    const matrix x_errors = independent(system, allowance), y_errors = independent(system, spare);
    TYPED(take_sizes)(x, ERROR_OF_TERMS, ERROR_OF_UNDERFLOW, x_errors);
    set_product(system->crew, triangle_of(system->g), TRANSPOSED | MAGNITUDES, x_errors, y_errors);
    TYPED(take_sizes)(y_errors, 1, ERROR_OF_UNDERFLOW, y_errors);
    TYPED(take_sizes)(b, ERROR_OF_B, ERROR_OF_UNDERFLOW, allowance);
    TYPED(add_product)(system->crew, 1, system->f, MAGNITUDES, y_errors, allowance);

    for (int64_t i = 0; i < b.rows; i++)
        for (int64_t j = 0; j < b.cols; j++) {
            const double cap = NOISE_CAP * levels[j] * real_part(system->row_sizes[i]);
            *at(allowance, i, j) = (real)fmin(size_at(allowance, i, j), cap);
        }
}

bool TYPED(is_consistent)(const linear_system *system, matrix b, matrix solved) {
    const matrix ordered = panel(system, PANEL_RIGHT_SIDE, b.rows, b.cols);
    const matrix allowance = panel(system, PANEL_ALLOWANCE, b.rows, b.cols);
    const matrix spare = panel(system, PANEL_SPARE, b.rows, b.cols);
    const matrix misses = dependent(system, solved);
    TYPED(load_panel)(system, system->f, b, ordered);

    /* The error of b alone settles most systems, and takes no pass over the magnitudes. */
    TYPED(take_sizes)(ordered, ERROR_OF_B, 0, allowance);
    if (TYPED(noise_explains)(system, allowance, QUICK_PROBES, misses, spare))
        return true;
    allow_for_rounding(system, ordered, independent(system, solved), allowance, spare);
    return TYPED(noise_explains)(system, allowance, MOST_PROBES, misses, spare);
}
