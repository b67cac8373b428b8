/* The primitives of vector.h for AVX2 with FMA. */
#ifndef ORDLU_VECTOR_AVX2_H
#define ORDLU_VECTOR_AVX2_H

#include "kernels/intrinsics.h"
#include "kernels/vector_type.h"

#define ISA_NAME _avx2
#define HAS_FMA 1
enum { TILE_VECTORS = IS_COMPLEX ? 2 : 3, TILE_COLS = 4 };
enum { LARGEST_UPDATE = 1 << 20, LARGEST_BLOCK = 128 };

#if IS_DOUBLE
#define INTRINSIC(name) _mm256_##name##_pd
#else
#define INTRINSIC(name) _mm256_##name##_ps
#endif

typedef __m256i mask;

INLINE mask first_lanes(int count) {
    const int words = count * (int)(sizeof(scalar) / sizeof(int32_t));
    return _mm256_cmpgt_epi32(_mm256_set1_epi32(words), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
}

INLINE vec load_masked(const scalar *from, mask lanes) {
    return INTRINSIC(maskload)((const real *)from, lanes);
}

INLINE vec load_halves(const real *low, const real *high) {
    const __m256 first = _mm256_castps128_ps256(_mm_loadu_ps((const float *)low));
    return (vec)_mm256_insertf128_ps(first, _mm_loadu_ps((const float *)high), 1);
}

INLINE void store_masked(scalar *to, mask lanes, vec x) {
    INTRINSIC(maskstore)((real *)to, lanes, x);
}

INLINE vec select_lanes(mask lanes, vec inside, vec outside) {
    return INTRINSIC(blendv)(outside, inside, (vec)lanes);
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
    const int64_t low_word = 2 * (int64_t)index;
    const __m256i words =
        IS_DOUBLE ? _mm256_set1_epi64x(low_word | (low_word + 1) << 32) : _mm256_set1_epi32(index);
    return (vec)_mm256_permutevar8x32_ps((__m256)x, words);
}

INLINE vec exchange_reals(vec x, int distance) {
    const __m256i words = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    return (vec)_mm256_permutevar8x32_ps((__m256)x,
                                         words ^ _mm256_set1_epi32(distance << IS_DOUBLE));
}

INLINE void cross_reals(vec *a, vec *b, int distance) {
    const __m256 x = (__m256)*a, y = (__m256)*b;
    if (distance == REALS / 2) {
        *a = (vec)_mm256_permute2f128_ps(x, y, 0x20);
        *b = (vec)_mm256_permute2f128_ps(x, y, 0x31);
    } else if (distance == REALS / 4) {
        *a = (vec)_mm256_shuffle_ps(x, y, 0x44);
        *b = (vec)_mm256_shuffle_ps(x, y, 0xEE);
    } else {
        *a = (vec)_mm256_blend_ps(x, _mm256_moveldup_ps(y), 0xAA);
        *b = (vec)_mm256_blend_ps(_mm256_movehdup_ps(x), y, 0xAA);
    }
}

INLINE vec swap_parts(vec x) {
    return INTRINSIC(permute)(x, IS_DOUBLE ? 0x5 : 0xB1);
}

INLINE vec larger_bits(vec a, vec b) {
    return select_lanes((mask)((bit_vec)a > (bit_vec)b), a, b);
}

#endif
