#include "markov/weights.h"

/* How far a weight may stray from the unit of the running sums, in powers of two. */
enum { DRIFT = IS_DOUBLE ? 200 : 20 };

static wide make_wide(double value, int64_t exponent) {
    int own = 0;
    const double fraction = frexp(value, &own);
    return (wide){fraction, exponent + own};
}

static double in_units(wide x, int64_t unit) {
    enum { BEYOND_ANY_RANGE = 4000 };
    return ldexp(x.fraction,
                 (int)max64(-BEYOND_ANY_RANGE, min64(x.exponent - unit, BEYOND_ANY_RANGE)));
}

static wide add_wide(wide a, wide b) {
    if (a.fraction == 0 || b.fraction == 0)
        return a.fraction == 0 ? b : a;
    const int64_t unit = max64(a.exponent, b.exponent);
    return make_wide(in_units(a, unit) + in_units(b, unit), unit);
}

/* The flow into each earlier state collects in `sums`, in a common unit, which makes a step one
 * plain update. Where the weights drift away from that unit, the sums move into wide numbers. */
void TYPED(find_weights)(arithmetic math, matrix factors, wide *weights, scalar *sums) {
    const int64_t last = factors.rows - 1;
    for (int64_t k = 0; k <= last; k++) {
        weights[k] = make_wide(k == last, 0);
        sums[k] = 0;
    }
    for (int64_t k = last, unit = 0; k >= 0; k--) {
        if (k < last) {
            const wide in = add_wide(weights[k], make_wide(real_part(sums[k]), unit));
            const wide out = make_wide(-real_part(*at(factors, k, k)), 0);
            weights[k] = make_wide(in.fraction / out.fraction, in.exponent - out.exponent);
        }
        if (weights[k].exponent > unit + DRIFT || weights[k].exponent < unit - DRIFT) {
            for (int64_t i = 0; i < k; i++)
                if (sums[i] != 0) {
                    weights[i] = add_wide(weights[i], make_wide(real_part(sums[i]), unit));
                    sums[i] = 0;
                }
            unit = weights[k].exponent;
        }
        scalar negated = (real)-in_units(weights[k], unit);
        TYPED(update)
        (math, block(factors, 0, k, k, 1), dense(&negated, 1, 1, false), dense(sums, k, 1, false));
    }
}

void TYPED(normalize_weights)(const wide *weights, const int64_t *states, int64_t count,
                              scalar *probabilities) {
    wide total = {0, 0};
    for (int64_t k = 0; k < count; k++)
        total = add_wide(total, weights[k]);
    for (int64_t k = 0; k < count; k++) {
        const wide share = {weights[k].fraction / total.fraction, weights[k].exponent};
        probabilities[states[k]] = (real)in_units(share, total.exponent);
    }
}
