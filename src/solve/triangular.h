#ifndef ORDLU_SOLVE_TRIANGULAR_H
#define ORDLU_SOLVE_TRIANGULAR_H

#include "solve/product.h"

enum { SMALL_TRIANGLE = 64 };

/* X = inverse(T) X for the lower triangle T, or going `backward` for its transpose. X may be
 * row-major only where it is wider than NARROW, or T no larger than SMALL_TRIANGLE. */
void TYPED(substitute)(team crew, operand t, bool backward, matrix x);

#endif
