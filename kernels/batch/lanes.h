/* Arithmetic on the same entry of every matrix in a group. Each lane rounds as the ordinary kernels
 * do, so that a cancellation is exact here whenever it is exact there. */
#ifndef ORDLU_BATCH_LANES_H
#define ORDLU_BATCH_LANES_H

#include "kernels/batch/kernels.h"
#include "kernels/batch/shuffles.h"

enum { WIDTH = REALS, RE = 0, IM = IS_COMPLEX };

typedef struct {
    vec part[PARTS];
} lanes;

/* One bit for each lane. */
typedef unsigned lane_set;

INLINE lanes make_lanes(vec re, vec im) {
    lanes x;
    x.part[IM] = im;
    x.part[RE] = re;
    return x;
}

/* Keeps GCC from putting off the work behind x until just before its use. */
INLINE void compute_now(lanes x) {
#ifdef __x86_64__
    __asm__ volatile("" : : "v"(x.part[RE]), "v"(x.part[IM]));
#else
    (void)x;
#endif
}

/* sum - x y */
INLINE lanes subtract_term(lanes sum, lanes x, lanes y) {
    const vec re = subtract_product(sum.part[RE], x.part[RE], y.part[RE]);
    const vec im = subtract_product(sum.part[IM], x.part[IM], y.part[RE]);
    if (!IS_COMPLEX)
        return make_lanes(re, re);
    return make_lanes(add_product(re, x.part[IM], y.part[IM]),
                      subtract_product(im, x.part[RE], y.part[IM]));
}

/* The power of two just below the larger part. */
INLINE bit_vec exponent_of(lanes x) {
    const bit_vec field = (bit_vec)splat(INFINITY);
    const bit_vec re = (bit_vec)x.part[RE] & field, im = (bit_vec)x.part[IM] & field;
    return IS_COMPLEX ? (bit_vec)larger_bits((vec)re, (vec)im) : re;
}

typedef __typeof__(__builtin_choose_expr(IS_DOUBLE, (uint64_t)0, (uint32_t)0)) wrapping_bits;
typedef wrapping_bits wrapping_vec __attribute__((vector_size(VECTOR_BYTES)));

/* The lanes with one of the eight lowest or eight highest exponents, which include every pivot
 * that is not ordinary. Adding 8 wraps these round to the sixteen lowest. */
INLINE lane_set extreme_lanes(lanes pivot) {
    const wrapping_vec unit = (wrapping_vec)splat(REAL_MIN);
    const wrapping_vec bits =
        IS_COMPLEX ? (wrapping_vec)exponent_of(pivot) : (wrapping_vec)pivot.part[RE];
    return lacking_bits((bit_vec)(bits + 8 * unit),
                        (bit_vec)((wrapping_vec)splat(INFINITY) - 15 * unit));
}

/* Adds the extreme lanes to *declined. They go on with 1, so that nothing is divided by zero. */
INLINE lanes checked_pivot(lanes pivot, lane_set *declined) {
    const lane_set extreme = extreme_lanes(pivot);
    if (__builtin_expect(extreme != 0, 0)) {
        *declined |= extreme;
        const bit_vec chosen = ((((bit_vec){0} + 1) << COUNTING) & (real_bits)extreme) != 0;
        return make_lanes(select_bits(chosen, splat(1), pivot.part[RE]),
                          select_bits(chosen, splat(0), pivot.part[IM]));
    }
    return pivot;
}

/* The `divisor` of kernels/vector.h, with another pivot in each lane. */
typedef struct {
    lanes turn;
    vec denominator, reciprocal;
} divisors;

INLINE divisors divisors_of(lanes pivot) {
    if (!IS_COMPLEX)
        return (divisors){pivot, pivot.part[RE], splat(1) / pivot.part[RE]};
    const vec shrink = (vec)((bit_vec)splat(1) - exponent_of(pivot) + (bit_vec)splat((real)0.25));
    const vec re = pivot.part[RE] * shrink, im = pivot.part[IM] * shrink;
    const vec denominator = re * pivot.part[RE] + im * pivot.part[IM];
    return (divisors){make_lanes(re, -im), denominator, splat(1) / denominator};
}

/* Where a pivot has `one_quotient`, its reciprocal does not pay. */
INLINE lanes divide_lanes(lanes x, const divisors *d, bool one_quotient) {
    if (IS_COMPLEX) {
        const vec re = d->turn.part[RE], im = d->turn.part[IM];
        x = make_lanes(x.part[RE] * re - x.part[IM] * im, x.part[IM] * re + x.part[RE] * im);
    }
    UNROLLED for (int p = 0; p < PARTS; p++) {
        const vec rough = x.part[p] * d->reciprocal;
        x.part[p] = !HAS_FMA || (one_quotient && !IS_COMPLEX)
                        ? x.part[p] / d->denominator
                        : add_product(rough, subtract_product(x.part[p], rough, d->denominator),
                                      d->reciprocal);
    }
    return x;
}

/* A view of a matrix of lanes. Its strides count scalars. */
typedef struct {
    scalar *data;
    int64_t row, column;
} grid;

/* Its constant strides need no registers. */
INLINE grid packed_grid(scalar *packed) {
    return (grid){packed, WIDTH, PACKED_ROWS * WIDTH};
}

INLINE grid grid_from(grid a, int64_t i, int64_t j) {
    return (grid){a.data + (i * a.row + j * a.column), a.row, a.column};
}

/* Hides where the view came from, or GCC keeps a pointer to each entry, on the stack. */
INLINE grid opaque(grid a) {
    __asm__("" : "+r"(a.data));
    return a;
}

INLINE grid next_column(grid a) {
    return __builtin_constant_p(a.column) ? grid_from(a, 0, 1) : opaque(grid_from(a, 0, 1));
}

INLINE grid transposed_grid(grid a) {
    return (grid){a.data, a.column, a.row};
}

INLINE lanes get(grid a, int64_t i, int64_t j) {
    const scalar *entry = grid_from(a, i, j).data;
    return make_lanes(load(entry), load(entry + IM * LANES));
}

INLINE void put(grid a, int64_t i, int64_t j, lanes x) {
    UNROLLED for (int p = 0; p < PARTS; p++) {
        store(grid_from(a, i, j).data + p * LANES, x.part[p]);
    }
}

#endif
