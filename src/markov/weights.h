/* The stationary vector of one closed class, from its factors. */
#ifndef ORDLU_MARKOV_WEIGHTS_H
#define ORDLU_MARKOV_WEIGHTS_H

#include "arithmetic/arithmetic.h"

/* fraction * 2^exponent. The weights of a chain can span more than any scalar type. */
typedef struct {
    double fraction;
    int64_t exponent;
} wide;

/* Rates are scaled to about 2^RATE_EXPONENT, which leaves room below for their products. */
enum { RATE_EXPONENT = IS_DOUBLE ? 512 : 64 };

/* Solves U y = 0 with the last entry 1, where all but the last row of U is in `factors`. Nothing is
 * subtracted. `sums` is scratch, with an entry for each state. */
void TYPED(find_weights)(arithmetic math, matrix factors, wide *weights, scalar *sums);

/* Divides the weights by their sum, into probabilities[states[k]]. */
void TYPED(normalize_weights)(const wide *weights, const int64_t *states, int64_t count,
                              scalar *probabilities);

#endif
