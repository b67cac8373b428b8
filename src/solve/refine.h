#ifndef ORDLU_SOLVE_REFINE_H
#define ORDLU_SOLVE_REFINE_H

#include "solve/iterate.h"
#include "solve/system.h"

/* The worst of all right-hand sides. Start from NO_FINDINGS. */
typedef struct {
    double backward_error, misfit, condition;
    ordlu_pivot worst; /* the equation and right-hand side of a contradiction */
} findings;

#define NO_FINDINGS ((findings){0, 0, 0, {-1, -1}})

/* Improves X, or first finds one, and returns the verdict of judge_iterate. The system is open,
 * with ITERATE_PANELS. ORDLU_ERROR_OVERFLOW is not recorded, and leaves X as finite as it was. */
ordlu_status TYPED(refine_system)(const linear_system *system, const original *given, matrix b,
                                  matrix x, bool has_x, double goal, findings *found);

#endif
