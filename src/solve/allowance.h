/* Tells rounding noise from a real violation of an equation. Panels of sizes hold real values. */
#ifndef ORDLU_SOLVE_ALLOWANCE_H
#define ORDLU_SOLVE_ALLOWANCE_H

#include "solve/system.h"

/* The relative error granted to b, which may come from terms that cancelled: about the unit
 * roundoff to the power 3/4. */
#define ERROR_OF_B ((real)(IS_DOUBLE ? 0x1p-40 : 0x1p-18))

/* However large x is, no more than this share of b passes for noise. */
#define NOISE_CAP (1.0 / 256)

enum { MOST_PROBES = 8 };

/* A fixed pseudo-random number with either sign and a magnitude from 1 to 2. */
real TYPED(probe_weight)(int probe, int64_t row);

static inline real size_at(matrix sizes, int64_t i, int64_t j) {
    return real_part(*at(sizes, i, j));
}

/* to = scale |from| + floor. They may be the same panel. */
void TYPED(take_sizes)(matrix from, real scale, real floor, matrix to);

/* Multiplies each row by its probe_weight. */
void TYPED(draw_errors)(int probe, matrix sizes, matrix to);

/* The largest entry of each column of b after dividing by system->row_sizes. Times the size of a
 * row, it is how large b is at that row's scale, even where the row's own entry is 0. */
void TYPED(measure_levels)(const linear_system *system, matrix b, double *levels);

/* Whether errors of the size of `allowance`, one for each equation, account for `misses`, one for
 * each dependent equation. The errors of independent equations reach the dependent ones through
 * the elimination, and up to `probes` random draws of them show how strongly. Clears each miss that
 * is accounted for. `spare` has the shape of `allowance`. */
bool TYPED(noise_explains)(const linear_system *system, matrix allowance, int probes, matrix misses,
                           matrix spare);

#endif
