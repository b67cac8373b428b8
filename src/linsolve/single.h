/* The way that factors in single precision, at twice the speed, and refines in double. */
#ifndef ORDLU_LINSOLVE_SINGLE_H
#define ORDLU_LINSOLVE_SINGLE_H

#include "linsolve/problem.h"

/* Whether the shapes and the options make it worth a try. */
bool TYPED(suits_single)(const problem *p);

/* It surveys the problem too, in the same pass as its copy. ORDLU_OK proves full rank;
 * ORDLU_INACCURATE leaves `x` untouched, for another way. */
attempt TYPED(solve_in_single)(problem *p, bool pivots, matrix x);

#endif
