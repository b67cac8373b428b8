/* The questions about a system. Each is one more right-hand side for the refinement loop. */
#ifndef ORDLU_SOLVE_JUDGE_H
#define ORDLU_SOLVE_JUDGE_H

#include "solve/consistency.h"
#include "solve/iterate.h"

/* Each entry of the data may be off by so many roundings. */
enum { BLUR = 8 };

/* What a threshold or a tolerance lets the dependent equations miss by. */
typedef struct {
    const scalar *of_columns; /* NULL, or how far the entries of each column may be off */
    /* Of a Gram matrix, the most that was dropped from its diagonal: in all, and as a share */
    double dropped, tolerance;
} slack;

typedef struct {
    iterate current;
    range_test range;
    matrix roundings, draws, moves;
    slack allowed;
    bool conjugated; /* whether B and X are the conjugates of what the core is for */
    blas_lease lease;
    void *memory;
} judge;

/* The worst of all right-hand sides, whose measures have no units. Start from 0. */
typedef struct {
    double forward_error, backward_error, condition; /* as in the report */
    double scaled_error;
    /* Over what counts as rounding level: */
    double instability;   /* the backward error of the core */
    double misfit;        /* the largest residual over the largest terms */
    double componentwise; /* the largest residual over its own terms */
    /* As shares of b: */
    double loss;     /* what the rounding of A x hides */
    double distance; /* that and the residual */
    range_result range;
} findings;

/* More right-hand sides are worth the speed of the BLAS, and get the working precision. */
static inline bool has_exact_residuals(const original *given, int64_t nrhs) {
    return nrhs <= 16 || given->a.is_band;
}

/* The widest panel that the judge will give the inverse. */
int64_t TYPED(judged_width)(const original *given, int64_t nrhs);

/* After ORDLU_OK, and only then, close the judge. */
ordlu_status TYPED(open_judge)(judge *j, const original *given, const inverse *core, int64_t nrhs);
void TYPED(close_judge)(const judge *j);

/* Improves X, or first finds one. ORDLU_ERROR_OVERFLOW is not recorded, and leaves X as finite as
 * it was. */
ordlu_status TYPED(solve_and_measure)(const judge *j, matrix b, matrix x, bool has_x,
                                      findings *found);

/* From 1 on, the core is singular to rounding, or its factors are too poor to tell. *loss is that
 * of a random b. */
ordlu_status TYPED(measure_doubt)(const judge *j, double *doubt, double *loss);

/* What the elimination dropped, in roundings of the data. Above 1 it may have been a real pivot. */
ordlu_status TYPED(measure_leftover)(const judge *j, double *leftover);

/* Whether only a sound core could make these solutions good. */
static inline bool needs_sound_core(const findings *found) {
    return !(found->distance <= sqrt((double)UNIT_ROUNDOFF));
}

/* Whether the dependent equations hold to about half the digits of b, whatever their noise. */
static inline bool fits_closely(const findings *found) {
    return found->range.over_b <= (IS_DOUBLE ? 0x1p-26 : 0x1p-10);
}

/* ORDLU_OK, or why X is no solution. `rows_were_chosen` where the core was found by pivoting. */
ordlu_status TYPED(verdict_on)(const findings *found, double doubt, bool rows_were_chosen);

#endif
