/* The pivot of one column, by the elimination's rule. */
#ifndef ORDLU_ENGINE_PIVOT_RULE_H
#define ORDLU_ENGINE_PIVOT_RULE_H

#include "engine/elimination.h"

/* A rule that sets the diagonal itself does so here. Nothing else changes. */
choice TYPED(choose_pivot)(const elimination *e, candidates column);

/* Records the pivot, which is candidate `index`, and starts its noise. Where rounding has cancelled
 * it, a value of the size of that rounding takes its place. */
void TYPED(accept_pivot)(elimination *e, candidates column, int64_t index);

#endif
