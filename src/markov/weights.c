#include "markov/weights.h"

/* How far a weight may stray from the unit of the running sums, in powers of two. */
enum { DRIFT = IS_DOUBLE ? 200 : 20 };

/* The flow into each earlier state collects in `sums`, in a common unit, which makes a step one
 * plain update. Where the weights drift away from that unit, the sums move into wide numbers. */
void TYPED(find_weights)(matrix factors, wide *weights, scalar *sums) {
    const int64_t last = factors.rows - 1;
    for (int64_t k = 0; k <= last; k++) {
        weights[k] = make_wide(k == last, 0);
        sums[k] = 0;
    }
    for (int64_t k = last, unit = 0; k >= 0; k--) {
        const scalar *rates = at(factors, 0, k);
        if (k < last)
            weights[k] = divide_wide(add_wide(weights[k], make_wide(sums[k], unit)),
                                     make_wide(-rates[k], 0));
        /* Only underflow leaves a state without a weight. It sends no flow, and sets no unit. */
        if (!(weights[k].fraction > 0 && weights[k].fraction < 1)) {
            weights[k] = make_wide(0, 0);
            continue;
        }
        if (weights[k].exponent > unit + DRIFT || weights[k].exponent < unit - DRIFT) {
            for (int64_t i = 0; i < k; i++)
                if (sums[i] != 0) {
                    weights[i] = add_wide(weights[i], make_wide(sums[i], unit));
                    sums[i] = 0;
                }
            unit = weights[k].exponent;
        }
        const real weight = (real)in_units(weights[k], unit);
#pragma omp simd
        for (int64_t i = 0; i < k; i++)
            sums[i] += rates[i] * weight;
    }
}

void TYPED(normalize_weights)(const wide *weights, const int64_t *states, int64_t count,
                              scalar *probabilities) {
    const wide total = sum_wide(weights, count);
    for (int64_t k = 0; k < count; k++) {
        const wide share = {weights[k].fraction / total.fraction, weights[k].exponent};
        probabilities[states[k]] = (real)in_units(share, total.exponent);
    }
}
