/* Arithmetic on single scalars, rounded as that on vectors is. */
#ifndef ORDLU_KERNELS_BAND_SCALAR_H
#define ORDLU_KERNELS_BAND_SCALAR_H

#include "base/magnitude.h"
#include "kernels/vector.h"

INLINE real less_real_product(real sum, real x, real y) {
    return HAS_FMA ? REAL_MATH(fma)(-x, y, sum) : sum - x * y;
}

/* sum - x y */
INLINE scalar less_product(scalar sum, scalar x, scalar y) {
    const real re = less_real_product(real_part(sum), real_part(x), real_part(y));
    if (!IS_COMPLEX)
        return re;
    const real im = less_real_product(imaginary_part(sum), imaginary_part(x), real_part(y));
    return make_scalar(less_real_product(re, -imaginary_part(x), imaginary_part(y)),
                       less_real_product(im, real_part(x), imaginary_part(y)));
}

INLINE scalar quotient_of(scalar x, const divisor *d) {
    return (IS_COMPLEX ? times(x, d->turn) : x) / d->denominator;
}

#endif
