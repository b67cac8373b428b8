/* How large entries of the Schur complement are, in each unit that docs/internals/zeros.md uses. */
#ifndef ORDLU_ZERO_LEVEL_H
#define ORDLU_ZERO_LEVEL_H

#include "zero/noise.h"

/* Consecutive entries of one column of the Schur complement. */
typedef struct {
    scalar *entries;
    int64_t count, column, first_position;
    int64_t deferred;      /* how many of them, from the first on, lie in deferred rows */
    int64_t rank;          /* the terms so far */
    const int64_t *row_at; /* by position */
} candidates;

static inline candidates some_of(candidates c, int64_t first, int64_t end) {
    c.entries += first;
    c.first_position += first;
    c.count = end - first;
    c.deferred = max64(0, min64(c.deferred, end) - first);
    return c;
}

enum {
    LEVEL_PART,    /* the larger part of a complex number */
    LEVEL_MODULUS, /* of several complex numbers, an upper bound */
    LEVEL_SCALED,
    LEVEL_LINES, /* over the largest entry in its row of A or in its column; at least as scaled */
    LEVEL_TERMS, /* over |L||U| */
    LEVEL_NOISE,
    LEVEL_UNITS
};

/* The largest of some entries in each unit; or the most that they may be. */
typedef struct {
    double in[LEVEL_UNITS];
} level;

static inline level no_limits(void) {
    return (level){{INFINITY, INFINITY, INFINITY, INFINITY, INFINITY, INFINITY}};
}

static inline level larger_level(level a, level b) {
    for (int unit = 0; unit < LEVEL_UNITS; unit++)
        a.in[unit] = larger_or_nan(a.in[unit], b.in[unit]);
    return a;
}

level TYPED(level_of)(const noise_estimate *noise, candidates c);

/* How many candidates, from the first on, keep to `limits`. Raises *passed to their level. */
int64_t TYPED(count_within)(const noise_estimate *noise, candidates c, level limits, level *passed);

/* The same, and quicker where they all do. */
int64_t TYPED(count_by_halves)(const noise_estimate *noise, candidates c, level limits,
                               level *passed);

/* At the first candidate. The rounding error is in the units of A, and not 0. */
double TYPED(scaled_noise)(const noise_estimate *noise, candidates c);
real TYPED(one_rounding_error)(const noise_estimate *noise, candidates c);

#endif
