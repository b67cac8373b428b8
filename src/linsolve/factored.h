/* The ways that factor a copy of A in its own precision. */
#ifndef ORDLU_LINSOLVE_FACTORED_H
#define ORDLU_LINSOLVE_FACTORED_H

#include "linsolve/problem.h"

/* Factors A in this form, and writes `x` if that works. */
attempt TYPED(solve_in_form)(problem *p, ordlu_form form, ordlu_zero zero, matrix x);

#endif
