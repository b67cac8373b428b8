/* Rows and columns in the order of the pivots, with the dependent ones last. */
#ifndef ORDLU_SOLVE_ORDER_H
#define ORDLU_SOLVE_ORDER_H

#include "base/matrix.h"
#include "factors/factors.h"

/* Lists all rows of A, or all its columns, in that order. */
void TYPED(list_in_order)(const ordlu_factors *factors, bool rows, int64_t *order);

/* Row to_order[i] of `to` becomes row from_order[i] of `from`, for each i below `count`. A NULL
 * order is the natural one. */
void TYPED(copy_rows)(int64_t count, matrix from, const int64_t *from_order, matrix to,
                      const int64_t *to_order);

void TYPED(conjugate_if)(bool wanted, matrix a);

#endif
