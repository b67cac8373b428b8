/* The one test of whether the dependent equations hold. docs/solving.md derives it. Its callers
 * differ only in what they know: the factors, or A itself. */
#ifndef ORDLU_SOLVE_CONSISTENCY_H
#define ORDLU_SOLVE_CONSISTENCY_H

#include "solve/system.h"

/* However large x is, no more than this share of b passes for noise. */
#define NOISE_CAP (1.0 / 256)

/* Panels with a row for each equation, in the order of the system. Only magnitudes matter. */
typedef struct {
    matrix b;
    matrix errors; /* the rounding error of each equation's terms; overwritten */
    matrix misses; /* of the dependent equations only */
    matrix spare;
    double clear_share[PANEL_WIDTH]; /* a miss above this share of b is never called noise */
} evidence;

/* ORDLU_OK; ORDLU_INCONSISTENT, with the worst equation and column in *worst unless that is NULL;
 * or ORDLU_INACCURATE, where rounding could explain a miss that is too large to pass.
 * system->row_sizes may be too small, even 0: that can only turn ORDLU_OK into another verdict. */
ordlu_status TYPED(judge_consistency)(const linear_system *system, const evidence *given,
                                      int probes, ordlu_pivot *worst);

/* For each column, the largest |b| over the size of its row, in the first `count` rows of `order`,
 * which may be NULL. Times the size of a row, it is how large b is at that row's scale. */
void TYPED(measure_levels)(matrix b, const scalar *row_sizes, const int64_t *order, int64_t count,
                           double *levels);

#endif
