/* One register of reals. The build sets VECTOR_BYTES for each instruction set. */
#ifndef ORDLU_VECTOR_TYPE_H
#define ORDLU_VECTOR_TYPE_H

#include "kernels/kernels.h"

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__
#error "ordlu relies on NaN, Inf and exact rounding, so it cannot be compiled with -ffast-math"
#endif

#define INLINE static inline __attribute__((always_inline))

/* Arrays of vectors stay in registers only if every loop over them is unrolled. A long body must
 * stay rolled, or the compiler interleaves its copies and runs out of registers. */
#ifdef __clang__
#define UNROLLED _Pragma("clang loop unroll(full)")
#define ROLLED _Pragma("clang loop unroll(disable)")
#else
#define UNROLLED _Pragma("GCC unroll 16")
#define ROLLED _Pragma("GCC unroll 1")
#endif

#if IS_DOUBLE
typedef int64_t real_bits;
#else
typedef int32_t real_bits;
#endif

typedef real vec __attribute__((vector_size(VECTOR_BYTES)));
typedef real_bits bit_vec __attribute__((vector_size(VECTOR_BYTES)));

/* A lane holds one scalar. */
enum { REALS = VECTOR_BYTES / sizeof(real), LANES = VECTOR_BYTES / sizeof(scalar) };

INLINE vec splat(real x) {
    return x - (vec){0};
}

INLINE vec select_bits(bit_vec chosen, vec inside, vec outside) {
    return (vec)((chosen & (bit_vec)inside) | (~chosen & (bit_vec)outside));
}

#endif
