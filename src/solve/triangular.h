#ifndef ORDLU_SOLVE_TRIANGULAR_H
#define ORDLU_SOLVE_TRIANGULAR_H

#include "solve/product.h"

/* X = inverse(T) X for the lower triangle T, AS_IS or TRANSPOSED. X is row-major. */
void TYPED(substitute)(team crew, operand t, int how, matrix x);

#endif
