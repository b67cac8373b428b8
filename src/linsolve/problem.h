/* One call of ordlu_?linsolve: what every way of solving needs, and what each leaves. */
#ifndef ORDLU_LINSOLVE_PROBLEM_H
#define ORDLU_LINSOLVE_PROBLEM_H

#include "entry/stages.h"
#include "factors/factors.h"
#include "solve/judge.h"

typedef struct {
    storage shape;
    original given;
    matrix b;
    stages progress;
    slack allowed;
    int64_t hermitian_rank; /* found in order, which does a Hermitian matrix no harm; or 0 */
    real *row_scales, *column_scales; /* powers of two that bring the sizes of `given` near 1 */
    void *memory;
} problem;

typedef struct {
    /* ORDLU_OK once the rest is measured; otherwise why there are no factors, or no x. */
    ordlu_status status;
    ordlu_way way;
    ordlu_factors *factors; /* for the queries only; NULL where elimination overflowed */
    findings found;
    double doubt, leftover;
    bool is_disputed; /* another way, which is as reliable, found more pivots */
} attempt;

/* Surveys A, given the shape, b and the options. After ORDLU_OK, and only then, close it. */
ordlu_status TYPED(open_problem)(problem *p, coefficients a);
void TYPED(close_problem)(const problem *p);

/* Options for the next factorization, whose progress takes most of what is left. */
static inline ordlu_options options_for(problem *p, ordlu_form form, ordlu_zero zero) {
    return next_stage(&p->progress, 0.9, form, zero);
}

/* A copy of A, in the same storage but for its leading dimension. */
typedef struct {
    void *memory, *data;
    int64_t stride;
} copy_of_a;

/* With entries of single precision where `narrows`, and scaled where `scales`. Free `memory`, which
 * is NULL where there is none. */
copy_of_a TYPED(copy_original)(const problem *p, bool narrows, bool scales);

/* Asks the judge all its questions, and writes `x`. */
void TYPED(examine)(const problem *p, const inverse *core, matrix x, attempt *result);

#endif
