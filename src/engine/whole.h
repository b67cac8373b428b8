/* A matrix that fits the cache, in one kernel call. Nearly all have a full diagonal of pivots, and
 * the panels take over only where that fails. */
#ifndef ORDLU_ENGINE_WHOLE_H
#define ORDLU_ENGINE_WHOLE_H

#include "engine/elimination.h"

/* Whether to try. A larger matrix with zeros far from its diagonal is left to its envelope. */
static inline bool suits_whole(matrix a) {
    enum { ALWAYS_WHOLE = 128 };
    if (max64(a.rows, a.cols) <= ALWAYS_WHOLE)
        return ordlu_tuning.panel_width == 0;
    return ordlu_fits_cache(a.rows, a.cols, sizeof(scalar)) && *at(a, a.rows / 2, 0) != 0 &&
           *at(a, 0, a.cols / 2) != 0;
}

/* Takes diagonal pivots in place, up to `steps` or the first that is not ordinary, and returns how
 * many. It finds symmetry by itself, and says so in the rule. A row-major matrix must be square, or
 * no larger than WHOLE_ON_STACK. */
enum { WHOLE_ON_STACK = 32 };
int64_t TYPED(factor_whole)(const kernel_table *kernels, matrix a, int64_t steps,
                            diagonal_rule *rule);

typedef struct {
    noise_estimate noise;
    matrix copy, in_rows;
    double growth;
} confirmation;

void TYPED(carve_confirmation)(confirmation *work, arena *from, int64_t rows, int64_t cols);

/* Returns whether the diagonal is certain to hold all the pivots, and the factors are finite. Only
 * then, and where it `keeps_factors`, do they replace `a`. */
bool TYPED(confirm_diagonal)(confirmation *work, matrix a, bool keeps_factors);

#endif
