/* The one refinement loop. With residuals in twice the precision, each correction is the error of
 * x, so the loop goes on while they shrink. docs/internals/solver.md has the reasons. */
#ifndef ORDLU_SOLVE_ITERATE_H
#define ORDLU_SOLVE_ITERATE_H

#include "solve/inverse.h"
#include "solve/original.h"

/* The errors are relative to x. */
typedef struct {
    double error;        /* in the units of the caller */
    double scaled_error; /* without units */
    /* For the loop: */
    double last_size,
        last_share; /* of the latest correction, and its largest share of an unknown */
    real lift;      /* by which b and x are multiplied meanwhile */
    bool is_done;
} column_state;

typedef struct {
    const original *given;
    const inverse *core;
    team crew;
    bool is_exact; /* whether the residuals are; otherwise they go to the BLAS */
    matrix b, x;
    matrix residual, terms; /* at the end, b - A x and |A| |x| + |b| */
    matrix x_tail, residual_tail, previous, correction, x_sizes;
    column_state *columns;
} iterate;

/* For panels of up to `width` columns, given the first two fields and `is_exact`. One column can
 * always be exact. */
void TYPED(carve_iterate)(iterate *current, arena *from, int64_t width);

/* The same with fewer columns. */
iterate TYPED(narrowed)(iterate current, int64_t width);

/* Refines x, or first finds one. It ends once every unknown has its last digit, or the scaled error
 * is below `enough`, or the corrections stop shrinking. Dependent unknowns keep their values. Where
 * `enough` is above rounding, the residual is that before the last correction. */
ordlu_status TYPED(improve)(const iterate *current, bool has_x, double enough);

#endif
