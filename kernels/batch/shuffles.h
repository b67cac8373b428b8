/* What the batch kernels need of an instruction set beyond kernels/vector.h. */
#ifndef ORDLU_BATCH_SHUFFLES_H
#define ORDLU_BATCH_SHUFFLES_H

#include "kernels/vector.h"

/* A wide register is loaded and stored in two pieces, which saves a round of shuffles. Shuffles are
 * cheapest inside a quad, of 16 bytes. */
enum { PIECES = VECTOR_BYTES > 16 ? 2 : 1, PIECE = REALS / PIECES, QUAD = 16 / sizeof(real) };

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name that it declares
#define EACH(i, first, end) UNROLLED for (int i = 0; i < (end); i++) if (i >= (first))
// NOLINTEND(bugprone-macro-parentheses)

/* Calls step(k, ...) for each k below a constant `count` of at most 16. GCC simplifies this once,
 * where it would unroll a loop anew in every place that it is inlined. */
#define REPEAT(...)                                                                                \
    (FOUR_STEPS(0, __VA_ARGS__), FOUR_STEPS(4, __VA_ARGS__), FOUR_STEPS(8, __VA_ARGS__),           \
     FOUR_STEPS(12, __VA_ARGS__))
#define FOUR_STEPS(k, ...)                                                                         \
    (ONE_STEP(k, __VA_ARGS__), ONE_STEP((k) + 1, __VA_ARGS__), ONE_STEP((k) + 2, __VA_ARGS__),     \
     ONE_STEP((k) + 3, __VA_ARGS__))
#define ONE_STEP(k, count, step, ...) ((k) < (count) ? step(k, __VA_ARGS__) : (void)0)

#define UNROLLED_BY_FOUR _Pragma("GCC unroll 4")

/* Reals of `a` and then `b`, by constant indices. */
INLINE vec pick(vec a, vec b, bit_vec indices) {
#ifdef __clang__
    vec picked = a;
    UNROLLED for (int i = 0; i < REALS; i++) {
        picked[i] = indices[i] < REALS ? a[indices[i] % REALS] : b[indices[i] % REALS];
    }
    return picked;
#else
    return __builtin_shuffle(a, b, indices);
#endif
}

#if VECTOR_BYTES / (4 << IS_DOUBLE) == 16
#define COUNTING ((bit_vec){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15})
#elif VECTOR_BYTES / (4 << IS_DOUBLE) == 8
#define COUNTING ((bit_vec){0, 1, 2, 3, 4, 5, 6, 7})
#elif VECTOR_BYTES / (4 << IS_DOUBLE) == 4
#define COUNTING ((bit_vec){0, 1, 2, 3})
#else
#define COUNTING ((bit_vec){0, 1})
#endif

#if VECTOR_BYTES == 64
INLINE vec load_pieces(const real *low, const real *high) {
    const __m512 first = _mm512_castps256_ps512(_mm256_loadu_ps((const float *)low));
    return (vec)_mm512_insertf32x8(first, _mm256_loadu_ps((const float *)high), 1);
}

INLINE void store_one_piece(real *to, vec x, bool high) {
    _mm256_storeu_ps((float *)to, high ? _mm512_extractf32x8_ps((__m512)x, 1)
                                       : _mm512_castps512_ps256((__m512)x));
}

/* One bit for each real that has none of the `wanted` bits. */
INLINE unsigned lacking_bits(bit_vec x, bit_vec wanted) {
    return PASTE(INTEGER_INTRINSIC(testn), _mask, )((__m512i)x, (__m512i)wanted);
}
#elif VECTOR_BYTES == 32
INLINE vec load_pieces(const real *low, const real *high) {
    const __m256 first = _mm256_castps128_ps256(_mm_loadu_ps((const float *)low));
    return (vec)_mm256_insertf128_ps(first, _mm_loadu_ps((const float *)high), 1);
}

INLINE void store_one_piece(real *to, vec x, bool high) {
    _mm_storeu_ps((float *)to,
                  high ? _mm256_extractf128_ps((__m256)x, 1) : _mm256_castps256_ps128((__m256)x));
}

INLINE unsigned lacking_bits(bit_vec x, bit_vec wanted) {
    return (unsigned)INTRINSIC(movemask)((vec)((x & wanted) == 0));
}
#else
INLINE vec load_pieces(const real *low, const real *high) {
    (void)high;
    return load((const scalar *)low);
}

INLINE void store_one_piece(real *to, vec x, bool high) {
    (void)high;
    store((scalar *)to, x);
}

INLINE unsigned lacking_bits(bit_vec x, bit_vec wanted) {
    const bit_vec common = x & wanted;
    unsigned lacking = 0;
    UNROLLED for (int i = 0; i < REALS; i++) {
        lacking |= (unsigned)(common[i] == 0) << i;
    }
    return lacking;
}
#endif

INLINE void cross_pieces(int k, int distance, vec x[PIECE]) {
    const bit_vec i = COUNTING;
    const bit_vec zipped = (i & -QUAD) + ((i & (QUAD - 1)) >> 1) + (i & 1) * REALS;
    const bit_vec swapped = (i & ~QUAD) + (i & QUAD) * (REALS / QUAD);
    if (!(k & distance) && k + distance < PIECE) {
        const vec a = x[k], b = x[k + distance];
        x[k] = pick(a, b, distance < QUAD ? zipped : swapped);
        x[k + distance] = pick(a, b, distance < QUAD ? zipped + QUAD / 2 : swapped + QUAD);
    }
}

/* Transposes the square that each piece forms with the same piece of the other registers. */
INLINE void transpose_pieces(vec x[PIECE]) {
    REPEAT(PIECE, cross_pieces, 4, x);
    REPEAT(PIECE, cross_pieces, 2, x);
    REPEAT(PIECE, cross_pieces, 1, x);
}

#endif
