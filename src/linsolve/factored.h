/* The ways that factor a copy of A in its own precision. */
#ifndef ORDLU_LINSOLVE_FACTORED_H
#define ORDLU_LINSOLVE_FACTORED_H

#include "linsolve/problem.h"

/* The status is a verdict on `x`, that of the factorization, or ORDLU_ERROR_OVERFLOW. */
attempt TYPED(solve_pivoted)(problem *p, ordlu_zero zero, matrix x);

/* ORDLU_OK only where the solution, the rank and the independent columns can all be trusted. */
attempt TYPED(solve_in_order)(problem *p, matrix x);

#endif
