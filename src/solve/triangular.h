#ifndef ORDLU_SOLVE_TRIANGULAR_H
#define ORDLU_SOLVE_TRIANGULAR_H

#include "solve/product.h"

/* X = inverse(T) X for the lower triangle T, or going `backward` for its transpose. X may be
 * row-major only where it is wider than NARROW. */
void TYPED(substitute)(team crew, operand t, bool backward, matrix x);

#endif
