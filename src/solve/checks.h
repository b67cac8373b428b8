/* What every call that uses the factors checks, before and after its work. */
#ifndef ORDLU_SOLVE_CHECKS_H
#define ORDLU_SOLVE_CHECKS_H

#include "base/finite.h"
#include "base/matrix.h"
#include "factors/factors.h"

/* Checks that `factors` and `lu` hold usable factors of this scalar type, and views `lu`. */
ordlu_status TYPED(check_packed)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                                 matrix *packed);

/* Checks the shape, pointer and leading dimension of the argument `name`. */
ordlu_status TYPED(check_output)(const char *name, matrix a);

/* Also checks that it is finite, naming the first entry in memory that is not. */
ordlu_status TYPED(check_input)(const char *name, matrix a);

/* ORDLU_OK for a finite result; otherwise it is spoiled as by TYPED(fail_result). */
ordlu_status TYPED(check_result)(const char *name, matrix a);

/* Fills the result with NaN, so that no part of it looks usable, and reports the overflow. */
ordlu_status TYPED(fail_result)(const char *name, matrix a);

#endif
