/* The order of the rows in the packed pivoted form. */
#ifndef ORDLU_FACTORS_REORDER_H
#define ORDLU_FACTORS_REORDER_H

#include "engine/elimination.h"

/* Gives each panel's part of L the swaps of the later panels, and then puts the rows with no pivot
 * in rising order. Both arrays are scratch, with an entry for each row. */
void TYPED(reorder_lower)(const elimination *e, matrix a, int64_t *swaps, int64_t *places);

#endif
