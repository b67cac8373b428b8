/* The last steps of ordlu_?factor, on one machine or many. */
#ifndef ORDLU_ENTRY_CLOSING_H
#define ORDLU_ENTRY_CLOSING_H

#include "base/matrix.h"
#include "factors/factors.h"

/* Tells the callback that the work is done, and returns whether it cancels. */
static inline bool cancels_at_end(const ordlu_options *options) {
    return options->progress && options->progress(1, options->progress_data);
}

/* Returns the call's status. Fills `overwritten` with NaN where it holds no factors, and either
 * hands `factors` over to *result or frees them. */
ordlu_status TYPED(close_call)(ordlu_status status, bool cancelled, matrix overwritten,
                               ordlu_factors *factors, ordlu_factors **result);

#endif
