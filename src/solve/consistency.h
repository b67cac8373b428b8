#ifndef ORDLU_SOLVE_CONSISTENCY_H
#define ORDLU_SOLVE_CONSISTENCY_H

#include "solve/system.h"

/* The panels of a solve. A system without dependent equations needs only the first. */
enum { PANEL_SOLUTION, PANEL_RIGHT_SIDE, PANEL_ALLOWANCE, PANEL_SPARE, SOLVE_PANEL_COUNT };

/* Whether every column of the caller's `b` is in the range of op(A), by the test that
 * docs/solving.md states. `solved` is its panel after both sweeps; its dependent rows are lost. */
bool TYPED(is_consistent)(const linear_system *system, matrix b, matrix solved);

#endif
