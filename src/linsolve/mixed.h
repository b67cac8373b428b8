/* The way that factors in single precision, at twice the speed, and refines in double. */
#ifndef ORDLU_LINSOLVE_MIXED_H
#define ORDLU_LINSOLVE_MIXED_H

#include "linsolve/problem.h"

/* Its doubt is infinite where the way does not suit the problem, or the factors failed. */
attempt TYPED(solve_in_single)(problem *p, bool pivots, matrix x);

#endif
