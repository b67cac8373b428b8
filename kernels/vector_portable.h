/* The primitives of vector.h in the vector extension of GCC and Clang, for any target. */
#ifndef ORDLU_VECTOR_PORTABLE_H
#define ORDLU_VECTOR_PORTABLE_H

#include "kernels/vector_type.h"

#define ISA_NAME _portable
#ifdef __FP_FAST_FMA
#define HAS_FMA 1
#else
#define HAS_FMA 0
#endif
enum { TILE_VECTORS = 2, TILE_COLS = LANES == 1 ? 2 : 4 };
enum { LARGEST_UPDATE = 1 << 12, LARGEST_BLOCK = 32 };

/* The number of reals inside. */
typedef int mask;

INLINE mask first_lanes(int count) {
    return count * PARTS;
}

INLINE vec load_masked(const scalar *from, mask lanes) {
    vec x = {0};
    UNROLLED for (int i = 0; i < REALS; i++) {
        if (i < lanes)
            x[i] = ((const real *)from)[i];
    }
    return x;
}

INLINE vec load_halves(const real *low, const real *high) {
    vec x = {0};
    UNROLLED for (int i = 0; i < REALS / 2; i++) {
        x[i] = low[i];
        x[i + REALS / 2] = high[i];
    }
    return x;
}

INLINE void store_masked(scalar *to, mask lanes, vec x) {
    UNROLLED for (int i = 0; i < REALS; i++) {
        if (i < lanes)
            ((real *)to)[i] = x[i];
    }
}

INLINE vec select_lanes(mask lanes, vec inside, vec outside) {
    bit_vec chosen = {0};
    UNROLLED for (int i = 0; i < REALS; i++) {
        chosen[i] = -(i < lanes);
    }
    return select_bits(chosen, inside, outside);
}

INLINE vec add_product(vec sum, vec a, vec b) {
#if HAS_FMA
    UNROLLED for (int i = 0; i < REALS; i++) {
        sum[i] = REAL_MATH(fma)(a[i], b[i], sum[i]);
    }
    return sum;
#else
    return sum + a * b;
#endif
}

INLINE vec subtract_product(vec sum, vec a, vec b) {
    return HAS_FMA ? add_product(sum, -a, b) : sum - a * b;
}

INLINE vec square_root(vec x) {
    UNROLLED for (int i = 0; i < REALS; i++) {
        x[i] = REAL_MATH(sqrt)(x[i]);
    }
    return x;
}

INLINE vec splat_real_at(vec x, int index) {
    return splat(x[index]);
}

INLINE vec exchange_reals(vec x, int distance) {
    vec swapped = x;
    UNROLLED for (int i = 0; i < REALS; i++) {
        swapped[i] = x[i ^ distance];
    }
    return swapped;
}

INLINE void cross_reals(vec *a, vec *b, int distance) {
    const vec x = *a, y = *b;
    UNROLLED for (int i = 0; i < REALS; i++) {
        (*a)[i] = i & distance ? y[i ^ distance] : x[i];
        (*b)[i] = i & distance ? y[i] : x[i ^ distance];
    }
}

INLINE vec swap_parts(vec x) {
    return exchange_reals(x, 1);
}

INLINE vec larger_bits(vec a, vec b) {
    return select_bits((bit_vec)a > (bit_vec)b, a, b);
}

#endif
