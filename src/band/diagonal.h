/* The fast way through a band: pivots that follow each other along one diagonal. */
#ifndef ORDLU_BAND_DIAGONAL_H
#define ORDLU_BAND_DIAGONAL_H

#include "band/elimination.h"

/* Takes up to `steps` pivots from the elimination's next row and column on, and moves it past them.
 * No deferred row may reach those columns. It stops at the first pivot that is not ordinary, and
 * less than a panel before one that the zero test may not keep. */
void TYPED(follow_diagonal)(band_elimination *b, int64_t steps);

#endif
