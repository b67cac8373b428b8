#include "solve/consistency.h"

#include "solve/panels.h"
#include "solve/sizes.h"

/* The relative error granted to each entry of b: about the unit roundoff to the power 3/4. */
#define ERROR_OF_B (IS_DOUBLE ? 0x1p-40 : 0x1p-18)

/* Where A has a null space, b may come from a far larger x, whose terms cancelled and left their
 * errors. A miss below this share of b may then exceed its noise as that share does ERROR_OF_B. */
#define CANCELLED_SHARE (IS_DOUBLE ? 0x1p-30 : 0x1p-14)

double TYPED(level_in_core)(const inverse *core, const scalar *v, const double *row_sizes) {
    double level = 0;
    for (int64_t t = 0; t < core->rank; t++) {
        const int64_t i = equation_at(core, t);
        keep_larger(&level, row_sizes[i] > 0 ? size_of(v[i]) / row_sizes[i] : 0);
    }
    return level;
}

/* Raises the noise of each dependent equation to what `carried`, if it has columns, brought it. */
static range_result compare_with_noise(const inverse *core, range_test test, matrix carried) {
    range_result result = {0, {-1, -1}, 0};
    for (int64_t j = 0; j < test.misses.cols; j++)
        for (int64_t t = 0; t < test.misses.rows; t++) {
            const int64_t i = equation_at(core, core->rank + t);
            scalar *noise = at(test.errors, i, j);
            if (carried.cols > 0 && size_of(*at(carried, t, j)) > real_part(*noise))
                *noise = size_of(*at(carried, t, j));
            const double ratio = share_of(size_of(*at(test.misses, t, j)), real_part(*noise));
            if (!(ratio <= result.over_noise) && !isnan(result.over_noise))
                result = (range_result){ratio, {i, j}, 0};
        }
    return result;
}

range_result TYPED(weigh_misses)(const inverse *core, range_test test, matrix x, int first_draw,
                                 int end_draw) {
    const matrix carried = row_range(test.draws, 0, test.misses.rows);
    range_result result = compare_with_noise(core, test, SKIPPED);
    for (int draw = first_draw; draw < end_draw && !(result.over_noise <= 1); draw++) {
        TYPED(draw_errors)(draw, test.errors, x, test.draws);
        for (int64_t t = core->rank; t < core->equations; t++)
            TYPED(fill)(block(test.draws, equation_at(core, t), 0, 1, carried.cols), 0);
        /* An inverse with dependent equations is a system, which cannot fail. */
        (void)core->apply(core, test.draws, SKIPPED, carried);
        result = compare_with_noise(core, test, carried);
    }
    return result;
}

range_result TYPED(test_range)(const inverse *core, range_test test, matrix b,
                               const double *row_sizes, int draws) {
    double over_b = 0;
    for (int64_t j = 0; j < b.cols; j++) {
        const scalar *own = column_of(b, j);
        const double level = row_sizes ? TYPED(level_in_core)(core, own, row_sizes) : 0;
        const double norm = TYPED(weighted_norm)(own, NULL, b.rows);
        for (int64_t t = 0; t < b.rows; t++) {
            const int64_t i = equation_at(core, t);
            /* The size of b at the scale of this equation, even where its own entry is 0. */
            const double scale = fmax(size_of(own[i]), row_sizes ? level * row_sizes[i] : 0);
            scalar *error = at(test.errors, i, j);
            *error =
                (real)fmin(real_part(*error) + ERROR_OF_B * size_of(own[i]), NOISE_CAP * scale);
            if (t < core->rank)
                continue;
            /* The units of the unknowns can inflate the scale, but not b itself. */
            scalar *miss = at(test.misses, t - core->rank, j);
            const double share = share_of(size_of(*miss), fmin(scale, norm));
            if (core->rank < core->unknowns && share <= CANCELLED_SHARE)
                *miss *= (real)(ERROR_OF_B / CANCELLED_SHARE);
            else
                keep_larger(&over_b, share);
        }
    }
    range_result result = TYPED(weigh_misses)(core, test, SKIPPED, 0, draws);
    result.over_b = over_b;
    return result;
}
