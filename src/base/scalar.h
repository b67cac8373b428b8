/* The scalar type of this translation unit. The build compiles each typed source once per
 * ORDLU_SCALAR_S, _D, _C and _Z; TYPED(factor) is then ordlu_sfactor, ordlu_dfactor and so on. */
#ifndef ORDLU_BASE_SCALAR_H
#define ORDLU_BASE_SCALAR_H

#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#if defined(ORDLU_SCALAR_S)
#define SCALAR_PREFIX s
#define SCALAR_LETTER 's'
#define IS_COMPLEX 0
#define IS_DOUBLE 0
#elif defined(ORDLU_SCALAR_D)
#define SCALAR_PREFIX d
#define SCALAR_LETTER 'd'
#define IS_COMPLEX 0
#define IS_DOUBLE 1
#elif defined(ORDLU_SCALAR_C)
#define SCALAR_PREFIX c
#define SCALAR_LETTER 'c'
#define IS_COMPLEX 1
#define IS_DOUBLE 0
#elif defined(ORDLU_SCALAR_Z)
#define SCALAR_PREFIX z
#define SCALAR_LETTER 'z'
#define IS_COMPLEX 1
#define IS_DOUBLE 1
#else
#error "define one of ORDLU_SCALAR_S, _D, _C and _Z"
#endif

#define PASTE_EXPANDED(a, b, c) a##b##c
#define PASTE(a, b, c) PASTE_EXPANDED(a, b, c)
#define TYPED(name) PASTE(ordlu_, SCALAR_PREFIX, name)

#if IS_DOUBLE
typedef double real;
#define REAL_MATH(name) name
#define REAL_MIN DBL_MIN
#define REAL_MAX DBL_MAX
#define UNIT_ROUNDOFF (DBL_EPSILON / 2)
#else
typedef float real;
#define REAL_MATH(name) name##f
#define REAL_MIN FLT_MIN
#define REAL_MAX FLT_MAX
#define UNIT_ROUNDOFF (FLT_EPSILON / 2)
#endif

#if IS_COMPLEX && IS_DOUBLE
typedef double _Complex scalar;
#elif IS_COMPLEX
typedef float _Complex scalar;
#else
typedef real scalar;
#endif

/* Reals in one scalar. */
enum { PARTS = 1 + IS_COMPLEX };

static inline real real_part(scalar x) {
    return REAL_MATH(creal)(x);
}

static inline real imaginary_part(scalar x) {
    return REAL_MATH(cimag)(x);
}

/* A real type ignores `im`. */
static inline scalar make_scalar(real re, real im) {
    const union {
        real parts[2];
        scalar whole;
    } x = {{re, im}};
    return x.whole;
}

static inline scalar conjugate(scalar x) {
    return make_scalar(real_part(x), -imaginary_part(x));
}

static inline real magnitude(scalar x) {
    const real re = real_part(x);
    return IS_COMPLEX ? REAL_MATH(hypot)(re, imaginary_part(x)) : REAL_MATH(fabs)(re);
}

static inline real squared_magnitude(scalar x) {
    const real re = real_part(x), im = imaginary_part(x);
    return IS_COMPLEX ? re * re + im * im : re * re;
}

static inline bool is_finite(scalar x) {
    return isfinite(real_part(x)) && isfinite(imaginary_part(x));
}

#endif
