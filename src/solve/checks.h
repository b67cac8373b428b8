/* What every call that uses the factors checks, before and after its work. */
#ifndef ORDLU_SOLVE_CHECKS_H
#define ORDLU_SOLVE_CHECKS_H

#include "base/finite.h"
#include "base/matrix.h"
#include "factors/factors.h"
#include "solve/coefficients.h"

static inline storage storage_of(const ordlu_factors *f) {
    return (storage){f->layout, f->rows, f->cols, f->is_band, f->kl, f->ku};
}

/* Checks that `factors` and `lu` hold usable factors of this scalar type, and views `lu`. */
ordlu_status TYPED(check_packed)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                                 coefficients *packed);

/* Checks the shape, pointer and leading dimension of the argument `name`, and views it. */
ordlu_status TYPED(check_stored)(const char *name, storage s, const scalar *data, int64_t stride,
                                 coefficients *stored);

/* Names the first entry that is not finite, if there is one. */
ordlu_status TYPED(check_finite)(const char *name, coefficients a);

/* Checks the shape, pointer and leading dimension of the dense argument `name`. */
ordlu_status TYPED(check_output)(const char *name, matrix a);

/* Also checks that it is finite, naming the first entry in memory that is not. */
ordlu_status TYPED(check_input)(const char *name, matrix a);

/* ORDLU_OK for a finite result; otherwise it is spoiled as by TYPED(fail_result). */
ordlu_status TYPED(check_result)(const char *name, matrix a);

/* Fills the result with NaN, so that no part of it looks usable, and reports the overflow. */
ordlu_status TYPED(fail_result)(const char *name, matrix a);

#endif
