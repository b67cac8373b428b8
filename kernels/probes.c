/* Carries the noise estimate through L or U, one line to a lane and LANES terms at a time. With x
 * an entry of the factor, times the scale of its line and the weight of its term:
 *   size += |x|^2 size(term)      probe -= x probe(term) */
#include "kernels/lines.h"
#include "kernels/routines.h"

/* The largest so far of each term, lane by lane. */
typedef struct {
    vec of[LARGEST_FIELDS][LANES];
} maxima;

/* One entry of each line, for each term. */
INLINE void load_entries(vec entries[LANES], bool row_major, const matrix *factor, int64_t line,
                         int64_t term, int64_t lines, int64_t terms) {
    if (row_major) {
        const scalar *from = factor->data + term + line * factor->stride;
        load_crosswise(entries, from, factor->stride, terms, lines);
    } else {
        const scalar *from = factor->data + line + term * factor->stride;
        load_square(entries, from, factor->stride, lines, terms);
    }
}

INLINE vec times(vec x, broadcast y) {
    return IS_COMPLEX ? x * y.re + times_i(x) * y.im : x * y.re;
}

INLINE broadcast of_term(const matrix *terms, int64_t term, int field) {
    return broadcast_from(field_at(terms, term, field));
}

INLINE void note_for_deferred(const matrix *lines, int64_t first, int64_t count,
                              const line_noise *noise) {
    scalar *noted = field_at(lines, first, LINE_DEFERRED);
    const vec error = absolute(error_of(noise)) / (real)PARTS;
    store_up_to(noted, count, larger_bits(load_up_to(noted, count), error));
}

/* Where `plain`, there are LANES lines and terms, and no marks. */
INLINE void spread_block(bool plain, bool row_major, const matrix *factor, const noise_side *side,
                         int64_t line, int64_t term, int64_t end_line, maxima *most) {
    const int64_t lines = plain ? LANES : end_line - line;
    const int64_t terms = plain ? LANES : factor->cols - term;
    const matrix table = side->terms;
    vec entries[LANES];
    load_entries(entries, row_major, factor, line, term, lines, terms);
    line_noise noise = load_lines(&side->lines, line, lines);
    EACH_LANE(t) {
        if (t < terms) {
            const real mark = plain ? MARK_NONE : real_part(*field_at(&table, term + t, TERM_MARK));
            if (mark == MARK_BEFORE)
                note_for_deferred(&side->lines, line, lines, &noise);
            const vec x = times(entries[t] * noise.scale, of_term(&table, term + t, TERM_WEIGHT));
            vec *entry = &most->of[LARGEST_ENTRY][t],
                *multiplier = &most->of[LARGEST_MULTIPLIER][t];
            *entry = larger_bits(*entry, absolute(entries[t]));
            *multiplier = larger_bits(*multiplier, x * x);
            noise.size = add_product(noise.size, x * x, of_term(&table, term + t, TERM_SIZE).re);
            EACH_PROBE(p) {
                const broadcast probe = of_term(&table, term + t, TERM_PROBE + p);
                noise.probe[p] = subtract_multiple(noise.probe[p], x, probe);
            }
            if (mark == MARK_AFTER)
                note_for_deferred(&side->lines, line, lines, &noise);
        }
    }
    store_lines(&side->lines, line, lines, &noise);
}

/* Spreads the terms from `term` on to the lines from `line` to `end`. */
static void spread_terms(const matrix *given_factor, const noise_side *given_side, int64_t line,
                         int64_t end, int64_t term, maxima *most) {
    /* Copies, or every store would make the compiler read the views again. */
    const matrix own_factor = *given_factor, *factor = &own_factor;
    const noise_side own_side = *given_side, *side = &own_side;
    const int64_t terms = factor->cols - term;
    const vec marks = load_up_to(field_at(&side->terms, term, TERM_MARK), terms);
    if (line + LANES <= end && terms >= LANES && largest_real(marks) == MARK_NONE) {
        for (; factor->row_major && line + LANES <= end; line += LANES)
            spread_block(true, true, factor, side, line, term, end, most);
        for (; line + LANES <= end; line += LANES)
            spread_block(true, false, factor, side, line, term, end, most);
    }
    for (; line < end; line += LANES)
        spread_block(false, factor->row_major, factor, side, line, term, end, most);

    for (int field = 0; field < LARGEST_FIELDS; field++) {
        scalar *kept = field_at(&side->largest, term, field);
        vec by_term[LANES], largest = larger_of_parts(load_up_to(kept, terms));
        EACH_LANE(t) {
            by_term[t] = most->of[field][t];
        }
        transpose_square(by_term);
        EACH_LANE(t) {
            largest = larger_bits(largest, by_term[t]);
        }
        store_up_to(kept, terms, largest);
    }
}

void KERNEL(spread)(matrix factor, const noise_side *side) {
    /* These stay in the first-level cache while the terms go by. */
    enum { LINES_AT_ONCE = 128 };
    const int64_t run = factor.cols > LANES ? LINES_AT_ONCE : factor.rows;
    for (int64_t line = 0; line < factor.rows; line += run)
        for (int64_t term = 0; term < factor.cols; term += LANES) {
            maxima most = {0};
            spread_terms(&factor, side, line, min64(line + run, factor.rows), term, &most);
        }
}

/* Makes terms of the lines from `first` on, whose scaled pivots have the magnitudes `pivots`, and
 * spreads them to all later lines. Returns the errors of their own lines. */
INLINE vec carry_terms(bool row_major, const matrix *factor, const noise_side *side, int64_t first,
                       int64_t count, vec weights, vec pivots, uint64_t draw) {
    const matrix terms = side->terms;
    store_up_to(field_at(&terms, first, TERM_WEIGHT), count, weights);
    store_up_to(field_at(&terms, first, TERM_SIZE), count, pivots);
    store_up_to(field_at(&terms, first, TERM_MARK), count, splat(MARK_NONE));
    store_up_to(field_at(&side->largest, first, LARGEST_MULTIPLIER), count, splat((real)1 / PARTS));

    vec x[LANES], own[NOISE_PROBES];
    maxima most;
    load_entries(x, row_major, factor, first, first, count, count);
    line_noise noise = load_lines(&side->lines, first, count);
    EACH_LANE(t) {
        const mask above = first_lanes(t + 1);
        most.of[LARGEST_ENTRY][t] = select_lanes(above, splat(0), absolute(x[t]));
        x[t] = times(x[t] * noise.scale, broadcast_lane(weights, t));
        most.of[LARGEST_MULTIPLIER][t] = select_lanes(above, splat(0), x[t] * x[t]);
        const vec grown = add_product(noise.size, x[t] * x[t], broadcast_lane(pivots, t).re);
        noise.size = select_lanes(above, noise.size, grown);
    }

    /* A term's probes are those of its line, plus one new rounding error each. */
    const vec rounding = square_root(sum_of_parts(noise.size) + pivots);
    EACH_PROBE(p) {
        const real *draws = TYPED(draws) + (draw + (uint64_t)p * 113) % DRAW_PERIOD;
        own[p] = rounding * load((const scalar *)draws);
        noise.probe[p] += own[p];
    }
    EACH_LANE(t) {
        EACH_PROBE(p) {
            const vec probe = noise.probe[p];
            const vec moved = subtract_multiple(probe, x[t], broadcast_lane(probe, t));
            if (t + 1 < LANES)
                noise.probe[p] = select_lanes(first_lanes(t + 1), probe, moved);
        }
    }
    EACH_PROBE(p) {
        store_up_to(field_at(&terms, first, TERM_PROBE + p), count, noise.probe[p]);
        noise.probe[p] -= own[p];
    }
    store_lines(&side->lines, first, count, &noise);
    spread_terms(factor, side, min64(first + LANES, factor->rows), factor->rows, first, &most);
    return error_of(&noise);
}

/* Returns the product of each pivot's errors over its scaled square. */
INLINE vec carry_pivots(const matrix *l, const matrix *u, int64_t first, int64_t count,
                        int64_t first_term, const noise_side *rows, const noise_side *columns) {
    vec block[LANES], pivots = splat(1);
    load_square(block, l->data + first * (l->stride + 1), l->stride, count, count);
    EACH_LANE(t) {
        pivots = select_lanes(first_lanes(t), pivots, block[t]);
    }
    store_up_to(field_at(&rows->largest, first, LARGEST_ENTRY), count, splat(1));
    store_up_to(field_at(&columns->largest, first, LARGEST_ENTRY), count, pivots);

    const vec row_scale = load_up_to(field_at(&rows->lines, first, LINE_SCALE), count);
    const vec column_scaled =
        pivots * load_up_to(field_at(&columns->lines, first, LINE_SCALE), count);
    const vec scaled = column_scaled * row_scale, square = sum_of_parts(scaled * scaled);
    const vec size = IS_COMPLEX ? square_root(square) : absolute(scaled);
    /* L is already divided by the pivot. U is not, so its weight does that. */
    const vec row_weights =
        IS_COMPLEX ? (1 / row_scale + conjugated(1 / row_scale)) / 2 : 1 / row_scale;
    const vec column_weights =
        IS_COMPLEX ? conjugated(scaled) / square * row_scale : 1 / column_scaled;
    const uint64_t draw = (uint64_t)(first_term + first) * PARTS;
    const vec row_error = carry_terms(false, l, rows, first, count, row_weights, size, draw);
    const vec column_error =
        carry_terms(true, u, columns, first, count, column_weights, size, draw + DRAW_PERIOD / 2);
    return row_error * column_error / square;
}

real KERNEL(carry)(matrix square, int64_t first_term, const noise_side *rows,
                   const noise_side *columns) {
    const matrix u = transposed(square);
    vec noisiest = splat(0);
    int64_t first = 0;
    for (; first + LANES <= square.rows; first += LANES) {
        const vec noise = carry_pivots(&square, &u, first, LANES, first_term, rows, columns);
        noisiest = larger_bits(noisiest, absolute(noise));
    }
    if (first < square.rows) {
        const int64_t count = square.rows - first;
        const vec noise = carry_pivots(&square, &u, first, count, first_term, rows, columns);
        noisiest =
            larger_bits(noisiest, select_lanes(first_lanes((int)count), absolute(noise), splat(0)));
    }
    const real largest = largest_real(noisiest);
    return largest < INFINITY ? 1 / largest : 0;
}
