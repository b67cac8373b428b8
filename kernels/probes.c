/* Carries the noise estimate through a block of L or U. With x an entry of the block, scaled by
 * its line and its term:
 *   size += |x|^2 size(term)   uncancelled += |x|^2 uncancelled(term)   probe -= x probe(term) */
#include "kernels/routines.h"

// NOLINTNEXTLINE(bugprone-macro-parentheses): f is the name that it declares
#define EACH_FIELD(f, first) UNROLLED for (int f = (first); f < NOISE_FIELDS; f++)

INLINE void add_term(vec sums[NOISE_FIELDS], vec x, const broadcast term[NOISE_FIELDS]) {
    const vec square = x * x;
    sums[NOISE_SIZE] = add_product(sums[NOISE_SIZE], square, term[NOISE_SIZE].re);
    sums[NOISE_UNCANCELLED] =
        add_product(sums[NOISE_UNCANCELLED], square, term[NOISE_UNCANCELLED].re);
    EACH_FIELD(f, NOISE_PROBE) {
        sums[f] = subtract_multiple(sums[f], x, term[f]);
    }
}

INLINE void spread_to_lanes(const matrix *factor, const matrix *terms, const matrix *lines,
                            int64_t i, int64_t count) {
    vec sums[NOISE_FIELDS];
    EACH_FIELD(f, 0) {
        sums[f] = load_up_to(lines->data + i + f * lines->stride, count);
    }
    for (int64_t t = 0; t < factor->cols; t++) {
        broadcast term[NOISE_FIELDS];
        EACH_FIELD(f, 0) {
            term[f] = broadcast_from(terms->data + t + f * terms->stride);
        }
        const vec entries = load_up_to(factor->data + i + t * factor->stride, count);
        add_term(sums, entries * sums[NOISE_SCALE] * term[NOISE_SCALE].re, term);
    }
    EACH_FIELD(f, NOISE_SIZE) {
        store_up_to(lines->data + i + f * lines->stride, count, sums[f]);
    }
}

void KERNEL(spread_to_rows)(matrix factor, matrix terms, matrix lines) {
    /* Few enough columns for the hardware to prefetch each. */
    enum { TERMS_AT_ONCE = 16 };
    for (int64_t first = 0; first < factor.cols; first += TERMS_AT_ONCE) {
        const int64_t end = min64(first + TERMS_AT_ONCE, factor.cols);
        const matrix entries = column_range(factor, first, end),
                     some = row_range(terms, first, end);
        int64_t i = 0;
        for (; i + LANES <= factor.rows; i += LANES)
            spread_to_lanes(&entries, &some, &lines, i, LANES);
        if (i < factor.rows)
            spread_to_lanes(&entries, &some, &lines, i, factor.rows - i);
    }
}

/* Adds one term in each lane. */
INLINE void add_terms(vec sums[NOISE_FIELDS], const scalar *column, const matrix *terms, int64_t t,
                      int64_t count) {
    broadcast term[NOISE_FIELDS];
    EACH_FIELD(f, 0) {
        const vec x = load_up_to(terms->data + t + f * terms->stride, count);
        term[f] = split_parts(x);
    }
    add_term(sums, load_up_to(column + t, count) * sums[NOISE_SCALE] * term[NOISE_SCALE].re, term);
}

void KERNEL(spread_to_columns)(matrix factor, matrix terms, matrix lines) {
    for (int64_t j = 0; j < factor.cols; j++) {
        const scalar *column = factor.data + j * factor.stride;
        scalar *line = lines.data + j;
        vec sums[NOISE_FIELDS] = {splat(real_part(line[NOISE_SCALE * lines.stride]))};
        int64_t t = 0;
        for (; t + LANES <= factor.rows; t += LANES)
            add_terms(sums, column, &terms, t, LANES);
        if (t < factor.rows)
            add_terms(sums, column, &terms, t, factor.rows - t);
        EACH_FIELD(f, NOISE_SIZE) {
            line[f * lines.stride] += sum_of_lanes(sums[f]);
        }
    }
}

INLINE vec sum_of_parts(vec x) {
    return IS_COMPLEX ? x + swap_parts(x) : x;
}

loudness KERNEL(loudest)(const scalar *column, real column_scale, matrix lines) {
    vec over_size = splat(0), over_error = splat(0);
    for (int64_t i = 0; i < lines.rows; i += LANES) {
        const int64_t count = min64(LANES, lines.rows - i);
        const scalar *line = lines.data + i;
        vec energy = splat(0);
        EACH_FIELD(f, NOISE_PROBE) {
            const vec probe = load_up_to(line + f * lines.stride, count);
            energy = add_product(energy, probe, probe);
        }
        const vec x = load_up_to(column + i, count) * splat(column_scale) *
                      load_up_to(line + NOISE_SCALE * lines.stride, count);
        const vec square = sum_of_parts(x * x);
        const vec size = select_lanes(
            first_lanes((int)count),
            sum_of_parts(load_up_to(line + NOISE_SIZE * lines.stride, count)), splat(1));
        const vec error = add_product(size, sum_of_parts(energy), splat((real)1 / NOISE_PROBES));
        over_size = larger_bits(over_size, absolute(square / size));
        /* An error that has overflowed gives NaN, not 0. */
        over_error = larger_bits(over_error, absolute(square / error + error * splat(0)));
    }
    return (loudness){largest_real(over_size), largest_real(over_error)};
}
