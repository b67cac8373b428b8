/* op(A) before it was factored, and the sizes of its lines, in which x and b have no units. */
#ifndef ORDLU_SOLVE_ORIGINAL_H
#define ORDLU_SOLVE_ORIGINAL_H

#include "solve/sums.h"

typedef struct {
    coefficients a;
    /* Each entry is at most the product of the sizes of its row and its column. A row's size is the
     * sum of its magnitudes over those of the columns, and is 0 for a zero row. */
    double *row_sizes, *column_sizes;
    bool is_even;         /* the sizes differ too little to be worth scaling by */
    bool is_dominant;     /* by rows, and clearly so: it is far from singular */
    double norm, divisor; /* the infinity norm is their product, which may overflow */
    void *memory;
} original;

/* Fails where A is not finite, naming the entry of `as_given`, which is A or its transpose. After
 * ORDLU_OK, and only then, free `memory`. */
ordlu_status TYPED(survey_original)(original *given, coefficients a, coefficients as_given);

/* The power of two that brings a size near 1, as far as the normal range allows. */
static inline real scale_for(double size) {
    const int limit = -ilogb((double)REAL_MIN), exponent = size > 0 ? ilogb(size) : 0;
    return (real)ldexp(1, exponent < -limit ? limit : exponent > limit ? -limit : -exponent);
}

#endif
