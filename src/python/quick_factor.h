/* ordlu_?getrfnp on a contiguous matrix, for lu_factor. It skips the noise estimate of
 * ordlu_?factor, which is most of the work for a small matrix.
 *
 * Returns the growth, as ordlu_growth defines it. That is NaN or Inf unless the factors are finite
 * and no pivot is zero or lost half its digits; ordlu_?factor on a fresh copy then tells why. */
#ifndef ORDLU_PYTHON_QUICK_FACTOR_H
#define ORDLU_PYTHON_QUICK_FACTOR_H

#include <stdint.h>

double ordlu_squick_factor(int layout, int64_t m, int64_t n, void *a);
double ordlu_dquick_factor(int layout, int64_t m, int64_t n, void *a);
double ordlu_cquick_factor(int layout, int64_t m, int64_t n, void *a);
double ordlu_zquick_factor(int layout, int64_t m, int64_t n, void *a);

#endif
