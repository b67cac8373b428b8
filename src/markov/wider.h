/* Solves a closed class again, with a wider exponent than its scalar type has. */
#ifndef ORDLU_MARKOV_WIDER_H
#define ORDLU_MARKOV_WIDER_H

#include "base/matrix.h"
#include "markov/wide.h"

/* Finds weights that are proportional to the probabilities of the `count` states. */
ordlu_status TYPED(find_weights_in_wider_range)(matrix p, const int64_t *states, int64_t count,
                                                int threads, wide *weights);

#endif
