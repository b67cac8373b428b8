/* Arithmetic on registers of scalars. The kernels are written once on top of it.
 *
 * An instruction set supplies its block sizes, the type `mask`, and:
 *   first_lanes, load_masked, store_masked, select_lanes   the first few lanes of a vector
 *   add_product, subtract_product                          fused where HAS_FMA
 *   square_root
 *   splat_real_at, swap_parts, exchange_reals              shuffles
 *   load_halves                                            half a vector from each of two places
 *   cross_reals                                            transposes 2 x 2 blocks of two vectors
 *   larger_bits                                            the larger magnitude; NaN wins */
#ifndef ORDLU_VECTOR_H
#define ORDLU_VECTOR_H

#if VECTOR_BYTES == 64
#include "kernels/vector_avx512.h"
#elif VECTOR_BYTES == 32
#include "kernels/vector_avx2.h"
#else
#include "kernels/vector_portable.h"
#endif

#define KERNEL(name) PASTE(TYPED(name), ISA_NAME, )

typedef vec unaligned_vec __attribute__((aligned(sizeof(real)), may_alias));

INLINE vec load(const scalar *from) {
    return *(const unaligned_vec *)from;
}

INLINE void store(scalar *to, vec x) {
    *(unaligned_vec *)to = x;
}

/* The first `count` lanes, or all of them where `count` is larger. */
INLINE vec load_up_to(const scalar *from, int64_t count) {
    return count >= LANES ? load(from) : load_masked(from, first_lanes((int)count));
}

INLINE void store_up_to(scalar *to, int64_t count, vec x) {
    if (count >= LANES)
        store(to, x);
    else
        store_masked(to, first_lanes((int)count), x);
}

INLINE vec absolute(vec x) {
    return (vec)((bit_vec)x & ~(bit_vec)splat(-(real)0));
}

/* Folds the register in halves until real 0 covers all lanes. */
INLINE real largest_real(vec magnitudes) {
    UNROLLED for (int level = 3; level >= IS_COMPLEX; level--) {
        if (1 << level < REALS)
            magnitudes = larger_bits(magnitudes, exchange_reals(magnitudes, 1 << level));
    }
    return (IS_COMPLEX ? larger_bits(magnitudes, swap_parts(magnitudes)) : magnitudes)[0];
}

INLINE vec times_i(vec x) {
    vec real_signs = {0};
    UNROLLED for (int i = 0; i < REALS; i += 2) {
        real_signs[i] = -(real)0;
    }
    return (vec)((bit_vec)swap_parts(x) ^ (bit_vec)real_signs);
}

/* One scalar in every lane, with its parts in registers of their own. */
typedef struct {
    vec re, im;
} broadcast;

INLINE broadcast broadcast_from(const scalar *x) {
    const real *parts = (const real *)x;
    return (broadcast){splat(parts[0]), splat(parts[IS_COMPLEX])};
}

INLINE broadcast broadcast_lane(vec x, int lane) {
    return (broadcast){splat_real_at(x, lane * PARTS), splat_real_at(x, lane * PARTS + IS_COMPLEX)};
}

/* sum - x y, in scalar arithmetic */
INLINE vec subtract_multiple(vec sum, vec x, broadcast y) {
    sum = subtract_product(sum, x, y.re);
    return IS_COMPLEX ? subtract_product(sum, times_i(x), y.im) : sum;
}

/* x / d is (x * turn) / denominator. For a real d, turn is 1. */
typedef struct {
    scalar turn;
    real denominator, reciprocal;
} divisor;

INLINE divisor divisor_of(scalar pivot) {
    if (!IS_COMPLEX)
        return (divisor){1, real_part(pivot), 1 / real_part(pivot)};
    /* A power of two brings the pivot's parts below 1/2 without rounding, so nothing overflows. */
    const bit_vec exponent = (bit_vec)splat(largest_part(pivot)) & (bit_vec)splat(INFINITY);
    const real shrink = ((vec)((bit_vec)splat(1) - exponent + (bit_vec)splat((real)0.25)))[0];
    const real re = real_part(pivot) * shrink, im = imaginary_part(pivot) * shrink;
    const real denominator = re * real_part(pivot) + im * imaginary_part(pivot);
    return (divisor){make_scalar(re, -im), denominator, 1 / denominator};
}

INLINE vec turned(vec x, const divisor *d) {
    const broadcast turn = broadcast_from(&d->turn);
    return IS_COMPLEX ? x * turn.re + times_i(x) * turn.im : x;
}

/* The shortest wait for one quotient. */
INLINE vec divide_soon(vec x, const divisor *d) {
    return turned(x, d) / splat(d->denominator);
}

/* The most quotients per second: one fused correction makes up for the reciprocal's rounding. */
INLINE vec divide(vec x, const divisor *d) {
    if (!HAS_FMA)
        return divide_soon(x, d);
    x = turned(x, d);
    const vec reciprocal = splat(d->reciprocal), quotient = x * reciprocal;
    return add_product(quotient, subtract_product(x, quotient, splat(d->denominator)), reciprocal);
}

#endif
