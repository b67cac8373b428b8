/* Blocks of L and U with their zeros and diagonals, scaled and ordered as they are packed. */
#ifndef ORDLU_SOLVE_UNPACK_H
#define ORDLU_SOLVE_UNPACK_H

#include "base/matrix.h"
#include "factors/factors.h"

/* Each fills `to`, in the layout of `packed`, with the block that starts at the given entry. An
 * unused slot is all zeros. */
void TYPED(unpack_lower)(const ordlu_factors *factors, matrix packed, int64_t row, int64_t slot,
                         matrix to);
void TYPED(unpack_upper)(matrix packed, int64_t slot, int64_t column, matrix to);

#endif
