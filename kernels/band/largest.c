/* The largest entries in the rows of a band, along whichever lines are contiguous. */
#include "kernels/band/routines.h"
#include "kernels/square.h"

typedef struct {
    vec plain, scaled;
} maxima;

typedef struct {
    band a;
    scalar *largest;
    const scalar *weight;
    scalar *weighted;
} search;

INLINE void raise_by(bool weighs, maxima *most, vec entries, vec weights) {
    most->plain = larger_bits(most->plain, absolute(entries));
    if (weighs)
        most->scaled = larger_bits(most->scaled, absolute(entries * weights));
}

INLINE vec gather(const scalar *from, int64_t step) {
    if (__builtin_constant_p(step) && step == 1)
        return load(from);
    vec x = splat(0);
    UNROLLED for (int k = 0; k < REALS; k++) {
        x[k] = ((const real *)(from + k / PARTS * step))[k % PARTS];
    }
    return x;
}

/* A run of `count` entries, `step` apart. The last vector may overlap the one before it. */
INLINE void raise_by_run(bool weighs, maxima *most, const scalar *from, int64_t step,
                         const scalar *weight, int64_t count) {
    for (int64_t k = 0; k < count - LANES; k += LANES)
        raise_by(weighs, most, gather(from + k * step, step), weighs ? load(weight + k) : splat(0));
    raise_by(weighs, most, gather(from + (count - LANES) * step, step),
             weighs ? load(weight + count - LANES) : splat(0));
}

/* One row, of any length. */
INLINE void search_row(bool weighs, const search *s, int64_t i) {
    const band a = s->a, across = band_transposed(a);
    const int64_t first = band_top(across, i), count = band_bottom(across, i) - first;
    const scalar *weight = weighs ? s->weight + first : NULL;
    maxima most = {0};
    if (count >= LANES && a.right == 1)
        raise_by_run(weighs, &most, band_at(a, i, first), 1, weight, count);
    else if (count >= LANES)
        raise_by_run(weighs, &most, band_at(a, i, first), a.right, weight, count);
    for (int64_t k = 0; count < LANES && k < count; k++)
        raise_by(weighs, &most, gather(band_at(a, i, first + k), 0),
                 splat(weighs ? real_part(weight[k]) : 0));
    s->largest[i] = largest_real(most.plain);
    if (weighs)
        s->weighted[i] = largest_real(most.scaled);
}

INLINE void raise_by_diagonals(bool weighs, const search *s, maxima *most, int64_t i, int64_t first,
                               int64_t end) {
    const int64_t step = s->a.down + s->a.right;
    const scalar *from = band_at(s->a, i, first);
    for (int64_t j = first; j < end; j++, from += s->a.right)
        raise_by(weighs, most, step == 1 ? load(from) : gather(from, step),
                 weighs ? load(s->weight + j) : splat(0));
}

/* LANES rows that have every diagonal. */
INLINE void search_rows(bool weighs, bool by_columns, const search *s, int64_t i) {
    const int64_t first = i - s->a.below, end = i + s->a.above + 1;
    maxima most = {0};
    if (by_columns) {
        /* The columns that all these rows have, and the diagonals that hold the rest. */
        const scalar *from = band_at(s->a, i, first + LANES - 1);
        for (int64_t j = first + LANES - 1; j < end; j++, from += s->a.right)
            raise_by(weighs, &most, load(from), splat(weighs ? real_part(s->weight[j]) : 0));
        raise_by_diagonals(weighs, s, &most, i, first, first + LANES - 1);
        raise_by_diagonals(weighs, s, &most, i, end - LANES + 1, end);
    } else {
        raise_by_diagonals(weighs, s, &most, i, first, end);
    }
    store(s->largest + i, most.plain);
    if (weighs)
        store(s->weighted + i, most.scaled);
}

INLINE void search_all(bool weighs, search s, int64_t first, int64_t end) {
    const bool is_wide = s.a.below + s.a.above >= 4 * LANES;
    const int64_t end_of_whole = is_wide && s.a.right == 1 ? 0 : min64(end, s.a.cols - s.a.above);
    for (int64_t i = first; i < end;) {
        if (i < s.a.below || i + LANES > end_of_whole) {
            search_row(weighs, &s, i++);
            continue;
        }
        for (; is_wide && s.a.down == 1 && i + LANES <= end_of_whole; i += LANES)
            search_rows(weighs, true, &s, i);
        for (; i + LANES <= end_of_whole; i += LANES)
            search_rows(weighs, false, &s, i);
    }
}

void KERNEL(largest_in_band_rows)(band a, int64_t first, int64_t end, scalar *largest,
                                  const scalar *weight, scalar *weighted) {
    const search s = {a, largest, weight, weighted};
    if (weight)
        search_all(true, s, first, end);
    else
        search_all(false, s, first, end);
}
