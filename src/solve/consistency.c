#include "solve/consistency.h"

#include "solve/sizes.h"

/* The relative error granted to each entry of b: about the unit roundoff to the power 3/4. */
#define ERROR_OF_B (IS_DOUBLE ? 0x1p-40 : 0x1p-18)

/* Where A has a null space, b may come from a far larger x, whose terms cancelled and left their
 * errors. A miss below this share of b may then exceed its noise as that share does ERROR_OF_B. */
#define CANCELLED_SHARE (IS_DOUBLE ? 0x1p-30 : 0x1p-14)

void TYPED(measure_levels)(matrix b, const scalar *row_sizes, const int64_t *order, int64_t count,
                           double *levels) {
    for (int64_t j = 0; j < b.cols; j++)
        levels[j] = 0;
    for (int64_t t = 0; t < count; t++) {
        const int64_t i = order ? order[t] : t;
        const double row_size = real_part(row_sizes[i]);
        for (int64_t j = 0; j < b.cols && row_size > 0; j++)
            keep_larger(&levels[j], size_of(*at(b, i, j)) / row_size);
    }
}

/* The size of b at the scale of equation i, even where its own entry is 0. */
static double scale_of_b(const linear_system *system, matrix b, const double *levels, int64_t i,
                         int64_t j) {
    return fmax(size_of(*at(b, i, j)), levels[j] * real_part(system->row_sizes[i]));
}

static double scaling_of(const linear_system *system, int64_t i) {
    return system->scales ? system->scales[system->equation_order[i]] : 1;
}

/* Of b as the caller gave it, before its rows were scaled. */
static void measure_given(const linear_system *system, matrix b, double *norms) {
    for (int64_t i = 0; i < b.rows; i++)
        for (int64_t j = 0; j < b.cols; j++)
            keep_larger(&norms[j], size_of(*at(b, i, j)) / scaling_of(system, i));
}

/* Turns the errors of the dependent equations into what the others must account for, which is
 * 0 or less where their own is enough. Returns whether every miss is small enough to pass. */
static bool find_excess(const linear_system *system, const evidence *given, const double *levels) {
    double b_norms[PANEL_WIDTH] = {0};
    measure_given(system, given->b, b_norms);
    bool all_clear = true;
    for (int64_t i = 0; i < given->b.rows; i++)
        for (int64_t j = 0; j < given->b.cols; j++) {
            const double scale = scale_of_b(system, given->b, levels, i, j);
            scalar *error = at(given->errors, i, j);
            const double own = fmin(real_part(*error) + ERROR_OF_B * size_of(*at(given->b, i, j)),
                                    NOISE_CAP * scale);
            if (i < system->rank) {
                *error = (real)own;
                continue;
            }
            /* The units of the unknowns can inflate the scale, but not b itself. */
            const double whole = fmin(scale, b_norms[j] * scaling_of(system, i));
            double miss = size_of(*at(given->misses, i - system->rank, j));
            if (system->rank < system->unknowns && miss <= CANCELLED_SHARE * whole)
                miss *= ERROR_OF_B / CANCELLED_SHARE;
            else if (miss > 0 && !(miss <= given->clear_share[j] * whole))
                all_clear = false;
            *error = miss <= own ? 0 : (real)fmax(miss - own, REAL_MIN * UNIT_ROUNDOFF * 2);
        }
    return all_clear;
}

/* Clears each excess that is no larger than the error carried to it. Returns whether any is left.
 */
static bool any_left(matrix excess, matrix carried) {
    bool found = false;
    for (int64_t i = 0; i < excess.rows; i++)
        for (int64_t j = 0; j < excess.cols; j++) {
            if (size_at(excess, i, j) <= size_of(*at(carried, i, j)))
                *at(excess, i, j) = 0;
            found = found || size_at(excess, i, j) != 0;
        }
    return found;
}

static ordlu_pivot find_worst(const linear_system *system, const evidence *given,
                              const double *levels) {
    ordlu_pivot worst = {-1, -1};
    double largest = -1;
    for (int64_t i = system->rank; i < given->b.rows; i++)
        for (int64_t j = 0; j < given->b.cols; j++) {
            const double excess = size_at(given->errors, i, j);
            const double share = excess / scale_of_b(system, given->b, levels, i, j);
            if (excess != 0 && !(share <= largest)) {
                largest = share;
                worst = (ordlu_pivot){system->equation_order[i], j};
            }
        }
    return worst;
}

ordlu_status TYPED(judge_consistency)(const linear_system *system, const evidence *given,
                                      int probes, ordlu_pivot *worst) {
    double levels[PANEL_WIDTH];
    TYPED(measure_levels)(given->b, system->row_sizes, NULL, system->rank, levels);
    const bool all_clear = find_excess(system, given, levels);

    /* The errors of independent equations reach the dependent ones through the elimination, and
     * random draws of them show how strongly. */
    const matrix carried = dependent(system, given->spare);
    TYPED(fill)(carried, 0);
    for (int probe = 0; any_left(dependent(system, given->errors), carried); probe++) {
        if (probe == probes) {
            if (worst)
                *worst = find_worst(system, given, levels);
            return ORDLU_INCONSISTENT;
        }
        TYPED(draw_errors)(probe, given->errors, independent(system, given->spare));
        TYPED(fill)(carried, 0);
        TYPED(sweep_forward)(system, given->spare);
    }
    return all_clear ? ORDLU_OK : ORDLU_INACCURATE;
}
