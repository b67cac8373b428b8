/* An estimate of the rounding noise in each entry of the Schur complement, in O(mn) work.
 *
 * Each row and each column is a line with these fields:
 *   largest   its largest entry in A
 *   scale     brings the largest entries of A near 1; the rest are in those units
 *   size      sqrt(size(row) size(column)) bounds |L||U|, the scale of one rounding error
 *   probes    random errors of that scale, carried through the elimination to show how it
 *             amplifies them
 *   deferred  the largest error that a column had when a row was deferred
 * An entry's noise is the unit roundoff times sqrt(error(row) error(column)), where a line's error
 * is its size plus the mean square of its probes. Later terms pass a deferred row by, so there the
 * column's error is the one that it had then. */
#ifndef ORDLU_ZERO_NOISE_H
#define ORDLU_ZERO_NOISE_H

#include "base/arena.h"
#include "kernels/kernels.h"

typedef struct {
    const kernel_table *kernels;
    noise_side rows, columns; /* the rows' lines go by position */
    /* No entry of the scaled L is above 1, so the rows need no probes: their errors add up at
     * random. That holds for the pivoted form, unless its rows differ much in size. */
    bool has_bounded_l;
    int64_t earlier_terms; /* of a band, before its window: the draws go by a term's number */
} noise_estimate;

void TYPED(carve_noise)(noise_estimate *noise, arena *from, int64_t rows, int64_t cols);

/* Makes terms, from `first_term` on, of the pivots of a factored, column-major square. Its lines
 * must be up to date. Returns the weakest pivot in units of its noise. */
double TYPED(start_terms)(const noise_estimate *noise, matrix square, int64_t first_term,
                          int64_t first_position, int64_t first_column);

/* A term that adds no noise. */
void TYPED(start_void_term)(const noise_estimate *noise, int64_t term);

/* Has the columns note their errors for the deferred rows, at MARK_BEFORE or MARK_AFTER a term. */
static inline void mark_term(const noise_estimate *noise, int64_t term, int mark) {
    *at(noise->columns.terms, term, TERM_MARK) = (real)mark;
}

/* Adds the noise of the terms from `first_term` on to the lines from `first_line` on, and raises
 * their largest entries. `factor` has a row for each line: it is a block of L, or a transposed
 * block of U. Tasks may do so side by side, on different lines. */
void TYPED(spread_noise)(const noise_estimate *noise, bool to_rows, matrix factor,
                         int64_t first_line, int64_t first_term);

/* Sets *growth from up to `count` terms, and returns how many come before one that overflowed. */
int64_t TYPED(measure_growth)(const noise_estimate *noise, int64_t count, real largest_input,
                              double *growth);

/* The largest entry of the first `count` terms of the scaled matrix. */
double TYPED(scaled_growth)(const noise_estimate *noise, int64_t count);

static inline scalar line_field(matrix lines, int64_t line, int field) {
    return lines.data[line + field * lines.stride];
}

static inline double line_sum(matrix lines, int64_t line, int field) {
    const scalar parts = line_field(lines, line, field);
    return (double)real_part(parts) + (IS_COMPLEX ? imaginary_part(parts) : 0);
}

static inline double line_scale(matrix lines, int64_t line) {
    return real_part(line_field(lines, line, LINE_SCALE));
}

static inline real line_largest(matrix lines, int64_t line) {
    return largest_part(line_field(lines, line, LINE_LARGEST));
}

static inline double line_error(matrix lines, int64_t line) {
    double energy = 0;
    for (int probe = 0; probe < NOISE_PROBES; probe++)
        energy += squared_magnitude(line_field(lines, line, LINE_PROBE + probe));
    return line_sum(lines, line, LINE_SIZE) + energy / NOISE_PROBES;
}

/* Unlike fmax, it keeps a NaN. */
static inline double larger_or_nan(double a, double b) {
    return b > a || isnan(b) ? b : a;
}

#endif
