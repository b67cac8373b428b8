#include "zero/certainty.h"

#include "zero/constants.h"

bool TYPED(is_certain)(const zero_test *test, const evidence *seen, const noise_estimate *noise) {
    if (test->kind == ORDLU_ZERO_EXACT)
        return true;
    /* What a tolerance drops is the data's own error, which the caller has vouched for. */
    const level dropped = test->kind == ORDLU_ZERO_RELATIVE ? (level){{0}} : seen->dropped;
    const bool pivots_stand_clear =
        seen->weakest_pivot > MARGIN * larger_or_nan(1, dropped.in[LEVEL_NOISE]);
    const bool dropped_little =
        dropped.in[LEVEL_LINES] <= RESOLUTION &&
        (test->kind != ORDLU_ZERO_AUTO || dropped.in[LEVEL_NOISE] <= SURELY_NOISE);
    const bool zeros_can_be_trusted =
        TYPED(scaled_growth)(noise, seen->terms_before_zero) <= GROWTH &&
        !(test->kind == ORDLU_ZERO_AUTO && seen->has_faint_entry);
    return pivots_stand_clear && dropped_little && (!seen->took_zero || zeros_can_be_trusted) &&
           !seen->overruled;
}
