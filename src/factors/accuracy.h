/* What an elimination says of its own result. */
#ifndef ORDLU_FACTORS_ACCURACY_H
#define ORDLU_FACTORS_ACCURACY_H

#include "engine/elimination.h"
#include "factors/factors.h"

/* Sets the pivots, the certainty, the growth and what was dropped. Fails where L or U is not
 * finite. */
ordlu_status TYPED(report_accuracy)(const elimination *e, ordlu_factors *factors);

#endif
