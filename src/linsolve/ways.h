/* Tries the ways from the quickest to the safest, and then the remedies. */
#ifndef ORDLU_LINSOLVE_WAYS_H
#define ORDLU_LINSOLVE_WAYS_H

#include "linsolve/problem.h"

/* Returns the attempt that wrote `x`, and sets what the report calls the fallback. */
attempt TYPED(find_best_way)(problem *p, matrix x, ordlu_status *fallback);

/* Of an attempt that was measured: whether its rank can be trusted, and the status of the call. */
bool TYPED(has_certain_rank)(const attempt *a);
ordlu_status TYPED(conclude)(const attempt *a);

#endif
