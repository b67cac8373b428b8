/* Rows and columns in the order of the pivots, with the dependent ones last. */
#ifndef ORDLU_SOLVE_ORDER_H
#define ORDLU_SOLVE_ORDER_H

#include "base/matrix.h"
#include "factors/factors.h"

/* Whether the packed factors have their rows, or their columns, in that order. */
static inline bool has_moved(const ordlu_factors *factors, bool rows) {
    return rows ? exchanges_rows(factors->form) : factors->form == ORDLU_FORM_TWO_SIDED;
}

/* Row to_order[i] of `to` becomes row from_order[i] of `from`, for each i below `count`. A NULL
 * order is the natural one. */
void TYPED(copy_rows)(int64_t count, matrix from, const int64_t *from_order, matrix to,
                      const int64_t *to_order);

void TYPED(conjugate_if)(bool wanted, matrix a);

#endif
