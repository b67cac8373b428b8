/* Magnitudes and random errors. A panel of sizes holds real values. */
#ifndef ORDLU_SOLVE_SIZES_H
#define ORDLU_SOLVE_SIZES_H

#include "base/magnitude.h"
#include "base/matrix.h"

enum { MOST_DRAWS = 8 };

static inline real size_at(matrix sizes, int64_t i, int64_t j) {
    return real_part(*at(sizes, i, j));
}

/* Unlike fmax, it keeps a NaN. */
static inline void keep_larger(double *so_far, double value) {
    if (value > *so_far || isnan(value))
        *so_far = value;
}

/* part / whole, where nothing is no share even of nothing. */
static inline double share_of(double part, double whole) {
    return part == 0 ? 0 : part / whole;
}

/* to = scale |from| + floor, for column-major panels, which may be the same. */
void TYPED(take_sizes)(matrix from, real scale, real floor, matrix to);

/* The largest magnitude, each times its weight unless those are NULL. NaN if any is not finite. */
double TYPED(weighted_norm)(const scalar *v, const double *weights, int64_t count);

/* A fixed pseudo-random number with either sign and a magnitude from 1 to 2. */
real TYPED(random_weight)(int draw, int64_t row);

/* The errors of a draw, for column-major panels. Those of a real draw have random signs. Errors can
 * also keep in step, as on an even grid: IN_STEP gives equation i the phase of unknown i of `x`. */
enum { IN_STEP = -1 };
void TYPED(draw_errors)(int draw, matrix sizes, matrix x, matrix to);

#endif
