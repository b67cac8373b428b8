/* The graph of a Markov chain, whose edges are the positive entries off the diagonal. */
#ifndef ORDLU_MARKOV_CLASSES_H
#define ORDLU_MARKOV_CLASSES_H

#include "base/matrix.h"

enum { TRANSIENT = -1, CLASS_SCRATCH = 4 };

/* Numbers the closed classes in the order of their first states, and returns how many there are.
 * `scratch` has CLASS_SCRATCH entries
 * for each state. */
int64_t TYPED(find_classes)(matrix p, int64_t *classes, int64_t *scratch);

/* Reorders the rising `states` of a closed class, as little as it can, so that each but the last
 * has an edge to a later one. No pivot is then smaller than that edge. `scratch` has an entry
 * for each. */
void TYPED(order_class)(matrix p, int64_t *states, int64_t count, int64_t *scratch);

#endif
