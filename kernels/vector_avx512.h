/* The primitives of vector.h for AVX-512. */
#ifndef ORDLU_VECTOR_AVX512_H
#define ORDLU_VECTOR_AVX512_H

#include "kernels/intrinsics.h"
#include "kernels/vector_type.h"

#define ISA_NAME _avx512
#define HAS_FMA 1
enum { TILE_VECTORS = IS_COMPLEX ? 2 : 3, TILE_COLS = 8 };
enum { LARGEST_UPDATE = IS_COMPLEX ? 1 << 22 : 5 << 24, LARGEST_BLOCK = 128 };

#if IS_DOUBLE
#define INTRINSIC(name) _mm512_##name##_pd
#define INTEGER_INTRINSIC(name) _mm512_##name##_epi64
typedef __mmask8 mask;
#else
#define INTRINSIC(name) _mm512_##name##_ps
#define INTEGER_INTRINSIC(name) _mm512_##name##_epi32
typedef __mmask16 mask;
#endif

INLINE mask first_lanes(int count) {
    return (mask)((1U << (count * PARTS)) - 1);
}

INLINE vec load_masked(const scalar *from, mask lanes) {
    return INTRINSIC(maskz_loadu)(lanes, from);
}

INLINE vec load_halves(const real *low, const real *high) {
    const __m512d first = _mm512_castpd256_pd512(_mm256_loadu_pd((const double *)low));
    return (vec)_mm512_insertf64x4(first, _mm256_loadu_pd((const double *)high), 1);
}

INLINE void store_masked(scalar *to, mask lanes, vec x) {
    INTRINSIC(mask_storeu)(to, lanes, x);
}

INLINE vec select_lanes(mask lanes, vec inside, vec outside) {
    return INTRINSIC(mask_blend)(lanes, outside, inside);
}

INLINE vec add_product(vec sum, vec a, vec b) {
    return INTRINSIC(fmadd)(a, b, sum);
}

INLINE vec subtract_product(vec sum, vec a, vec b) {
    return INTRINSIC(fnmadd)(a, b, sum);
}

INLINE vec square_root(vec x) {
    return INTRINSIC(sqrt)(x);
}

INLINE vec splat_real_at(vec x, int index) {
    return INTRINSIC(permutexvar)(INTEGER_INTRINSIC(set1)(index), x);
}

INLINE vec exchange_reals(vec x, int distance) {
    const __m512i words = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    return (vec)_mm512_permutexvar_ps(words ^ _mm512_set1_epi32(distance << IS_DOUBLE), (__m512)x);
}

INLINE void cross_reals(vec *a, vec *b, int distance) {
    bit_vec low = {0}, high = {0};
    UNROLLED for (int i = 0; i < REALS; i++) {
        low[i] = i & distance ? REALS + i - distance : i;
        high[i] = low[i] + distance;
    }
    const vec first = *a;
    *a = INTRINSIC(permutex2var)(first, (__m512i)low, *b);
    *b = INTRINSIC(permutex2var)(first, (__m512i)high, *b);
}

INLINE vec swap_parts(vec x) {
    return INTRINSIC(permute)(x, IS_DOUBLE ? 0x55 : 0xB1);
}

INLINE vec larger_bits(vec a, vec b) {
    return (vec)INTEGER_INTRINSIC(max)((__m512i)a, (__m512i)b);
}

#endif
