/* The unit-lower form under the strict test, in place: what the LAPACK-style routines share. */
#ifndef ORDLU_ENTRY_STRICT_H
#define ORDLU_ENTRY_STRICT_H

#include "engine/elimination.h"

/* Up to this order the workspace fits the stack and the BLAS's memory is not at stake, so nothing
 * can fail, and the kernel call comes before any set-up. */
enum { UNFAILING_ORDER = 128 };

typedef struct {
    int64_t end_column; /* later columns are only updated */
    pivot_rule rule;
    diagonal_rule diagonal;
    bool lower_only;
} strict_job;

/* Returns LAPACK's info, as ordlu_?getrfnp describes it. The arguments are valid. */
int64_t TYPED(factor_strictly)(matrix a, strict_job job);

#endif
