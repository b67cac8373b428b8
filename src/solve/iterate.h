/* A panel of approximate solutions, measured against the original matrix. docs/solving.md states
 * the measures and the verdict. */
#ifndef ORDLU_SOLVE_ITERATE_H
#define ORDLU_SOLVE_ITERATE_H

#include "solve/system.h"

typedef struct {
    const linear_system *system;
    operand a; /* op(A), in the order of the system */
    matrix b, x;
    matrix residual, terms;            /* b - A x, and |A| |x| + |b| */
    matrix spare;                      /* as tall as the taller of b and x */
    double componentwise[PANEL_WIDTH]; /* backward error of the independent equations */
    double normwise[PANEL_WIDTH];      /* backward error of all; NaN after an overflow */
} iterate;

/* The componentwise backward error that counts as rounding level. */
static inline double rounding_level(const linear_system *system) {
    return 4 * UNIT_ROUNDOFF * sqrt((double)system->unknowns + 1);
}

/* Sets system->row_sizes, which the others need. */
void TYPED(measure_rows)(const linear_system *system, operand a);

/* Sets the residual, the terms and the backward errors from x. */
void TYPED(measure_iterate)(iterate *current);

/* Whether every column of a measured iterate is a good solution. It overwrites the residual and
 * `extra`, which has the shape of the spare panel. */
bool TYPED(is_accurate)(const iterate *current, matrix extra);

#endif
