#include "zero/certainty.h"

#include "zero/constants.h"

/* Nothing suggests that auto took data for noise. */
static bool was_all_noise(const evidence *seen, double growth) {
    const double over_noise = seen->dropped.in[LEVEL_NOISE];
    const bool scales_mislead =
        seen->has_faint_entry || (seen->is_graded && 0 < over_noise && over_noise < LEAST_NOISE);
    const bool dropped_much =
        over_noise > MOST_NOISE ||
        (seen->dropped.in[LEVEL_LINES] > FINE_RESOLUTION && growth > GROWTH / 10);
    return !scales_mislead && !(seen->revived_row && dropped_much);
}

bool TYPED(keeps_contract)(const zero_test *test, const evidence *seen, scaled_growths grown) {
    if (test->kind == ORDLU_ZERO_EXACT)
        return true;
    /* What a tolerance drops is the data's own error, which the caller has vouched for. */
    const level dropped = test->kind == ORDLU_ZERO_RELATIVE ? (level){{0}} : seen->dropped;
    if (seen->overruled ||
        !(seen->weakest_pivot > MARGIN * larger_or_nan(1, dropped.in[LEVEL_NOISE])))
        return false;
    if (!seen->took_zero)
        return true;
    const double growth = grown.before_zero;
    const double share = dropped.in[LEVEL_LINES];
    /* A later pivot that consists of what was dropped causes a growth of about its reciprocal. */
    const bool pivot_from_dropped = grown.at_end > growth && MARGIN * share * grown.at_end > 1;
    return share <= RESOLUTION && growth <= GROWTH && !pivot_from_dropped &&
           (test->kind != ORDLU_ZERO_AUTO || was_all_noise(seen, growth));
}
