/* Two ways to show that underflow has not changed the weights of a class.
 * docs/internals/markov.md derives them. */
#ifndef ORDLU_MARKOV_UNDERFLOW_H
#define ORDLU_MARKOV_UNDERFLOW_H

#include "markov/weights.h"

/* Whether the flow through each pivot dwarfs all the flow that underflow could have lost. This
 * takes O(n) work. */
bool TYPED(flows_hide_underflow)(matrix factors, const wide *weights);

/* Whether no rate and no product of the elimination came near the end of the range. The rates were
 * entries of `p`, those out of state j times 2^shifts[j]. `scratch` has an entry for each state. */
bool TYPED(nothing_underflowed)(matrix factors, matrix p, const int64_t *shifts, scalar *scratch);

#endif
