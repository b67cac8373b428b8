/* Quicker forms of complex arithmetic, for inner loops. */
#ifndef ORDLU_BASE_MAGNITUDE_H
#define ORDLU_BASE_MAGNITUDE_H

#include "base/scalar.h"

/* magnitude(), without the cost of cabs where the square is safe. */
static inline real size_of(scalar x) {
    if (!IS_COMPLEX)
        return magnitude(x);
    const real square = squared_magnitude(x);
    return (square >= REAL_MIN && square <= REAL_MAX) || x == 0 ? REAL_MATH(sqrt)(square)
                                                                : magnitude(x);
}

/* The * of complex numbers looks for NaN, and does not vectorize. */
static inline scalar times(scalar a, scalar b) {
    if (!IS_COMPLEX)
        return a * b;
    return make_scalar(real_part(a) * real_part(b) - imaginary_part(a) * imaginary_part(b),
                       real_part(a) * imaginary_part(b) + imaginary_part(a) * real_part(b));
}

#endif
