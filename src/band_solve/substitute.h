/* Solves with the factors of a band. */
#ifndef ORDLU_BAND_SOLVE_SUBSTITUTE_H
#define ORDLU_BAND_SOLVE_SUBSTITUTE_H

#include "base/band.h"

/* B = inverse(LU) B, or the same with the plain transpose of LU. `lu` is square, with all its
 * pivots on the diagonal and none zero. It allocates nothing and runs on this thread. */
void TYPED(band_substitute)(band lu, bool transposed, matrix b);

#endif
