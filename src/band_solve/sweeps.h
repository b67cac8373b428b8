/* Sweeps over the terms l u' of a factored band, wherever their pivots lie. A term is f g', with f
 * along the equations and g along the unknowns. Vectors keep the caller's order. */
#ifndef ORDLU_BAND_SOLVE_SWEEPS_H
#define ORDLU_BAND_SOLVE_SWEEPS_H

#include "base/band.h"
#include "factors/factors.h"

typedef struct {
    band lu;
    bool transposing;
    bool is_regular;             /* square, with a full diagonal of pivots */
    const int64_t *pivot_column; /* by row; past the last column where there is none */
} band_terms;

/* Completes `terms`, in `memory` with an entry for each row. */
void TYPED(list_band_terms)(band_terms *terms, const ordlu_factors *factors, int64_t *memory);

/* Leaves each term's coefficient at its pivot's equation, and the misses at the others. */
void TYPED(band_forward)(const band_terms *terms, scalar *y);

/* Finds the core's unknowns in the column x, given the others and those coefficients, which are 0
 * where `y` is NULL. */
void TYPED(band_backward)(const band_terms *terms, const scalar *y, matrix x);

/* y = L U x, or with `sizes` |L| |U| x, where each sum is raised by `floor`. */
void TYPED(band_multiply)(const band_terms *terms, bool sizes, real floor, const scalar *x,
                          scalar *y);

#endif
