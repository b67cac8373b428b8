/* Products of a matrix with a panel. Their bits do not depend on the team's size. */
#ifndef ORDLU_SOLVE_SUMS_H
#define ORDLU_SOLVE_SUMS_H

#include "kernels/solve/kernels.h"
#include "solve/coefficients.h"
#include "solve/panels.h"

/* Only SUM_EXACT has tails. */
typedef struct {
    matrix x, y, x_tail, y_tail;
} sum_panels;

/* Whether the sums go to the BLAS, for which the caller needs a lease, and the team its scratch.
 * Only then may the panels be row-major. */
static inline bool sums_by_blas(sum_kind kind, bool is_band, int64_t columns) {
    return columns > NARROW && kind != SUM_EXACT && !is_band;
}

/* A block that lies at the start of the scratch may be overwritten. */
void TYPED(add_sums)(team crew, sum_kind kind, coefficients a, sum_panels v);

#endif
