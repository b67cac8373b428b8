/* Division by any pivot that is not zero, subnormal ones included: no reciprocal is formed. */
#ifndef ORDLU_BAND_SOLVE_QUOTIENT_H
#define ORDLU_BAND_SOLVE_QUOTIENT_H

#include "kernels/vector.h"

/* For a complex d, x / d is (x shrink) (re - i im) / norm. */
typedef struct {
    vec shrink, re, im, norm;
} scaled_pivot;

/* Each real of the vectors belongs to a pivot of its own. The shrink is a normal power of two that
 * brings the larger part below 1/2, or as near as it can, so the norm stays in range. */
INLINE scaled_pivot scale_pivot(vec re, vec im) {
    const bit_vec field = (bit_vec)splat(INFINITY), least = (bit_vec)splat(REAL_MIN);
    const bit_vec exponent =
        (bit_vec)larger_bits((vec)((bit_vec)re & field), (vec)((bit_vec)im & field));
    const bit_vec wanted = (bit_vec)splat(1) - exponent + (bit_vec)splat((real)0.25);
    const vec shrink = select_bits(wanted > least, (vec)wanted, (vec)least);
    re *= shrink;
    im *= shrink;
    return (scaled_pivot){shrink, re, im, re * re + im * im};
}

/* Divides each lane of x by the same pivot. */
INLINE vec quotients(vec x, scalar pivot) {
    if (!IS_COMPLEX)
        return x / splat(real_part(pivot));
    const scaled_pivot d = scale_pivot(splat(real_part(pivot)), splat(imaginary_part(pivot)));
    x *= d.shrink;
    return (x * d.re - times_i(x) * d.im) / d.norm;
}

INLINE scalar quotient(scalar x, scalar pivot) {
    if (!IS_COMPLEX)
        return real_part(x) / real_part(pivot);
    const vec q = quotients((vec){real_part(x), imaginary_part(x)}, pivot);
    return make_scalar(q[0], q[1]);
}

#endif
