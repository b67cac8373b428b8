/* Products of an operand with a panel of columns, in tiles that do not depend on the team's size.
 */
#ifndef ORDLU_SOLVE_PRODUCT_H
#define ORDLU_SOLVE_PRODUCT_H

#include "solve/operand.h"
#include "solve/panels.h"

/* How the operand enters a product or a solve. The flags combine. */
enum { AS_IS = 0, TRANSPOSED = 1, MAGNITUDES = 2 };

/* Y += alpha A X */
void TYPED(add_product)(team crew, scalar alpha, operand a, int how, matrix x, matrix y);

/* Y = A X */
static inline void set_product(team crew, operand a, int how, matrix x, matrix y) {
    TYPED(fill)(y, 0);
    TYPED(add_product)(crew, 1, a, how, x, y);
}

#endif
