/* What an elimination says of its own result. */
#ifndef ORDLU_FACTORS_ACCURACY_H
#define ORDLU_FACTORS_ACCURACY_H

#include "engine/elimination.h"
#include "factors/factors.h"

/* Sets the pivots, the certainty, the growth and what was dropped. Fails where L or U is not
 * finite. */
ordlu_status TYPED(report_accuracy)(const elimination *e, ordlu_factors *factors);

/* Its parts, for a band. The first sets the certainty, the symmetry and what was dropped, once the
 * pivots are recorded. */
void TYPED(report_evidence)(const zero_test *test, const evidence *seen, scaled_growths grown,
                            real largest_input, ordlu_factors *factors);
ordlu_status TYPED(fail_overflow)(ordlu_pivot where);

#endif
