/* Numbers that are not negative and have an exponent of their own. The weights of a chain, and the
 * probabilities of its paths, can span more than any scalar type. */
#ifndef ORDLU_MARKOV_WIDE_H
#define ORDLU_MARKOV_WIDE_H

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/index.h"

/* fraction * 2^exponent. make_wide brings the fraction between 1/2 and 1. */
typedef struct {
    double fraction;
    int64_t exponent;
} wide;

/* Below that of any other number, also after a few are added to it. */
static const int64_t EXPONENT_OF_ZERO = INT64_MIN / 4;

enum { FRACTION_BITS = DBL_MANT_DIG - 1, EXPONENT_BIAS = DBL_MAX_EXP - 1 };

/* In the normal range. Calls of ldexp and frexp would take longer than a small chain's arithmetic.
 */
static inline double power_of_two(int64_t exponent) {
    const uint64_t bits = (uint64_t)(exponent + EXPONENT_BIAS) << FRACTION_BITS;
    double power;
    memcpy(&power, &bits, sizeof power);
    return power;
}

static inline wide make_wide(double value, int64_t exponent) {
    if (value == 0)
        return (wide){0, EXPONENT_OF_ZERO};
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    int own = (int)(bits >> FRACTION_BITS) - EXPONENT_BIAS + 1;
    const double fraction =
        DBL_MIN_EXP <= own && own < EXPONENT_BIAS ? value * power_of_two(-own) : frexp(value, &own);
    return (wide){fraction, exponent + own};
}

static inline double in_units(wide x, int64_t unit) {
    enum { BEYOND_ANY_RANGE = 4000 };
    const int64_t shift = x.exponent - unit;
    return -EXPONENT_BIAS < shift && shift <= EXPONENT_BIAS
               ? x.fraction * power_of_two(shift)
               : ldexp(x.fraction, (int)max64(-BEYOND_ANY_RANGE, min64(shift, BEYOND_ANY_RANGE)));
}

/* Sums and products leave their fractions where they fall, which is never far from 1. */
static inline wide add_wide(wide a, wide b) {
    enum { NEGLIGIBLE = -400 };
    const int64_t unit = max64(a.exponent, b.exponent);
    return (wide){a.fraction * power_of_two(max64(a.exponent - unit, NEGLIGIBLE)) +
                      b.fraction * power_of_two(max64(b.exponent - unit, NEGLIGIBLE)),
                  unit};
}

static inline wide sum_wide(const wide *terms, int64_t count) {
    wide sum = make_wide(0, 0);
    for (int64_t k = 0; k < count; k++)
        sum = add_wide(sum, terms[k]);
    return sum;
}

static inline wide multiply_wide(wide a, wide b) {
    return (wide){a.fraction * b.fraction, a.exponent + b.exponent};
}

static inline wide divide_wide(wide a, wide b) {
    return make_wide(a.fraction / b.fraction, a.exponent - b.exponent);
}

#endif
