/* The noise of up to LANES lines, in registers. */
#ifndef ORDLU_KERNELS_LINES_H
#define ORDLU_KERNELS_LINES_H

#include "kernels/square.h"

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is the name that it declares
#define EACH_PROBE(p) UNROLLED for (int p = 0; p < NOISE_PROBES; p++)

typedef struct {
    vec scale, size, probe[NOISE_PROBES];
} line_noise;

INLINE scalar *field_at(const matrix *table, int64_t index, int field) {
    return table->data + index + field * table->stride;
}

/* Lanes past `count` get a size of 1, so that they can be divided by. */
INLINE line_noise load_lines(const matrix *lines, int64_t first, int64_t count) {
    line_noise noise;
    noise.scale = load_up_to(field_at(lines, first, LINE_SCALE), count);
    noise.size = load_up_to(field_at(lines, first, LINE_SIZE), count);
    if (count < LANES)
        noise.size = select_lanes(first_lanes((int)count), noise.size, splat(1));
    EACH_PROBE(p) {
        noise.probe[p] = load_up_to(field_at(lines, first, LINE_PROBE + p), count);
    }
    return noise;
}

INLINE void store_lines(const matrix *lines, int64_t first, int64_t count,
                        const line_noise *noise) {
    store_up_to(field_at(lines, first, LINE_SIZE), count, noise->size);
    EACH_PROBE(p) {
        store_up_to(field_at(lines, first, LINE_PROBE + p), count, noise->probe[p]);
    }
}

INLINE vec sum_of_parts(vec x) {
    return IS_COMPLEX ? x + swap_parts(x) : x;
}

INLINE vec larger_of_parts(vec x) {
    return IS_COMPLEX ? larger_bits(absolute(x), absolute(swap_parts(x))) : absolute(x);
}

INLINE vec error_of(const line_noise *noise) {
    vec energy = splat(0);
    EACH_PROBE(p) {
        energy = add_product(energy, noise->probe[p], noise->probe[p]);
    }
    return sum_of_parts(add_product(noise->size, energy, splat((real)1 / NOISE_PROBES)));
}

#endif
