#ifndef ORDLU_ENTRY_TWO_SIDED_H
#define ORDLU_ENTRY_TWO_SIDED_H

#include "base/matrix.h"
#include "factors/factors.h"

/* Fills in `factors` for a matrix that is not empty. It writes to `a` only where it succeeds and
 * `keeps_factors`. */
ordlu_status TYPED(factor_two_sided)(matrix a, bool keeps_factors, const ordlu_options *options,
                                     ordlu_factors *factors);

#endif
