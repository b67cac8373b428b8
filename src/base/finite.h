/* Finds NaN and Inf. */
#ifndef ORDLU_BASE_FINITE_H
#define ORDLU_BASE_FINITE_H

#include "base/matrix.h"

/* The first entry that is not finite, in column order or in the order of memory; row -1 if none. */
ordlu_pivot TYPED(find_not_finite)(matrix a, bool in_memory_order);

/* Records that the argument `name` holds `entry`, which is NaN or Inf, at `where`. */
ordlu_status TYPED(fail_not_finite)(const char *name, ordlu_pivot where, scalar entry);

static inline bool is_all_finite(matrix a) {
    return TYPED(find_not_finite)(a, true).row < 0;
}

#endif
