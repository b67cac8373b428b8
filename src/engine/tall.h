/* A matrix with many rows and few columns, whose noise would take more memory than it does itself.
 * Where its top square is certain to hold all the pivots, the other rows need none. */
#ifndef ORDLU_ENGINE_TALL_H
#define ORDLU_ENGINE_TALL_H

#include "engine/whole.h"

enum { MAX_TALL_COLUMNS = 48, LEAST_TALL_ROWS = 1024 };

static inline bool suits_tall(matrix a) {
    return a.cols <= MAX_TALL_COLUMNS && a.rows >= LEAST_TALL_ROWS && ordlu_tuning.panel_width == 0;
}

/* Like confirm_diagonal, with `work` carved for the top square. But the rows below it may overflow
 * once they have changed: *finite_terms is the number of terms before the first that does. */
bool TYPED(confirm_top)(confirmation *work, matrix a, bool keeps_factors, int64_t *finite_terms);

#endif
