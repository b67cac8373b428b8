/* The stationary vector of one closed class, from its factors. */
#ifndef ORDLU_MARKOV_WEIGHTS_H
#define ORDLU_MARKOV_WEIGHTS_H

#include "base/block.h"
#include "markov/wide.h"

/* The largest rate out of each state is scaled to between 2^RATE_EXPONENT and twice that, which
 * leaves room below for the products. */
enum { RATE_EXPONENT = IS_DOUBLE ? 512 : 64 };

/* Solves U y = 0 with the last entry 1, where all but the last row of U is in the column-major
 * `factors`. Nothing is subtracted. `sums` is scratch, with an entry for each state. */
void TYPED(find_weights)(matrix factors, wide *weights, scalar *sums);

/* Divides the weights by their sum, into probabilities[states[k]]. */
void TYPED(normalize_weights)(const wide *weights, const int64_t *states, int64_t count,
                              scalar *probabilities);

#endif
