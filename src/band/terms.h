/* Tells the entries of L in a factored band from those of U. */
#ifndef ORDLU_BAND_TERMS_H
#define ORDLU_BAND_TERMS_H

#include "band/copy.h"
#include "factors/factors.h"

/* For each row of reached_band(lu), the column of its pivot, or INT64_MAX. An entry belongs to U
 * from that column on, and to L before it. From malloc, or NULL. */
int64_t *TYPED(pivot_columns_of_rows)(const ordlu_factors *factors, band lu);

#endif
