/* Runs the library on a problem, under the current settings, and checks all that it returns. */
#ifndef ORDLU_TESTS_VERIFY_H
#define ORDLU_TESTS_VERIFY_H

#include <stdlib.h>

#include "families.h"
#include "reference.h"
#include "runner.h"
#include "settings.h"
#include "support/allocations.h"

#define FOR_EACH_FORM(form)                                                                        \
    for (ordlu_form form = ORDLU_FORM_GENERAL; (form) <= ORDLU_FORM_UNIT_UPPER; (form)++)
#define FOR_EACH_ZERO_TEST(zero)                                                                   \
    for (ordlu_zero zero = ORDLU_ZERO_AUTO; (zero) <= ORDLU_ZERO_EXACT; (zero)++)

/* The threshold lies between the rounding errors and the pivots of a planted matrix. */
ordlu_options options_for(ordlu_form form, ordlu_zero zero);

typedef struct {
    ordlu_status status;
    ordlu_factors *factors;
    matrix packed;
} outcome;

outcome factor_in_place(matrix a, ordlu_options options);
outcome analyze_in_place(matrix a, ordlu_options options);

/* These two work on a laid_out copy. */
outcome run_factor(matrix a, ordlu_options options);
outcome run_analyze(matrix a, ordlu_options options);
void free_outcome(outcome result);

static inline ordlu_int getrfnp(matrix a) {
    return TYPED(getrfnp)(layout_of(a), (ordlu_int)a.rows, (ordlu_int)a.cols, a.data,
                          (ordlu_int)a.stride);
}

static inline ordlu_int getrf(matrix a, ordlu_int *ipiv) {
    return TYPED(getrf)(layout_of(a), (ordlu_int)a.rows, (ordlu_int)a.cols, a.data,
                        (ordlu_int)a.stride, ipiv);
}

static inline ordlu_int getrfnpi(matrix a, int64_t nfact) {
    return TYPED(getrfnpi)(layout_of(a), (ordlu_int)a.rows, (ordlu_int)a.cols, (ordlu_int)nfact,
                           a.data, (ordlu_int)a.stride);
}

/* The slot of p->pivots[t]. */
int64_t slot_in(ordlu_form form, const problem *p, int64_t t);

/* The status, no result, and a record in ordlu_last_error. */
void assert_error(outcome result, ordlu_status status);

void assert_witness(const ordlu_factors *factors, ordlu_form form, ordlu_witness expected);

/* The status and every query but the certainty and the growth. */
void verify_verdict(const problem *p, ordlu_form form, outcome result);

/* The factors in `packed`: equal to the canonical ones where those are exact, and otherwise as
 * verify_product finds them. */
void verify_packed(const problem *p, ordlu_form form, matrix packed);

/* The sparsity that makes the factors unique, and A = LU to within rounding of |L| |U|. */
void verify_product(const problem *p, ordlu_form form, matrix packed);

/* What ordlu_?getrfnp returns for the problem. */
int64_t expected_info(const problem *p);

/* These run the library. All but verify_getrfnp return whether the result was certain. */
bool verify_factor(const problem *p, ordlu_options options);
bool verify_analyze(const problem *p, ordlu_options options);
void verify_getrfnp(const problem *p);

/* Every form that exists and one that does not, each with a certain result. */
void verify_forms(const problem *p, ordlu_zero zero);

#endif
