/* For front ends, which see only the public header: the scalar type that the build chose for
 * this translation unit. */
#ifndef ORDLU_TYPED_TYPED_H
#define ORDLU_TYPED_TYPED_H

#include <ordlu.h>

#if defined(ORDLU_SCALAR_S) || defined(ORDLU_SCALAR_C)
typedef float real;
#else
typedef double real;
#endif

#if defined(ORDLU_SCALAR_S)
#define SCALAR_PREFIX s
typedef float scalar;
#elif defined(ORDLU_SCALAR_D)
#define SCALAR_PREFIX d
typedef double scalar;
#elif defined(ORDLU_SCALAR_C)
#define SCALAR_PREFIX c
typedef ordlu_complex_float scalar;
#else
#define SCALAR_PREFIX z
typedef ordlu_complex_double scalar;
#endif

/* Reals in one scalar. */
/* NOLINTNEXTLINE(bugprone-sizeof-expression): a real scalar is one real */
enum { REALS = sizeof(scalar) / sizeof(real) };

#define PASTE_EXPANDED(a, b, c) a##b##c
#define PASTE(a, b, c) PASTE_EXPANDED(a, b, c)
#define TYPED(name) PASTE(ordlu_, SCALAR_PREFIX, name)

#endif
