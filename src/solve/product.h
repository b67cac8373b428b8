/* Products of an operand with a panel of columns. */
#ifndef ORDLU_SOLVE_PRODUCT_H
#define ORDLU_SOLVE_PRODUCT_H

#include "solve/operand.h"
#include "solve/sums.h"

/* The sums of that kind, which is not SUM_EXACT, with A or its transpose. */
void TYPED(add_product)(team crew, sum_kind kind, operand a, bool transposing, matrix x, matrix y);

#endif
