/* An estimate of the rounding noise in each entry of the Schur complement, in O(mn) work.
 *
 * Each row and each column is a line with these fields:
 *   scale        brings the largest entries of A near 1; the rest are in those units
 *   size         sqrt(size(row) size(column)) bounds |L||U|, the scale of one rounding error
 *   probes       random errors of that scale, carried through the elimination to show how it
 *                amplifies them
 *   uncancelled  a column's errors as a deferred row keeps them, which no later step cancels
 * An entry's noise is the unit roundoff times sqrt(error(row) error(column)), where a line's error
 * is its size plus the mean square of its probes. */
#ifndef ORDLU_ZERO_NOISE_H
#define ORDLU_ZERO_NOISE_H

#include "base/arena.h"
#include "kernels/kernels.h"

typedef struct {
    const kernel_table *kernels;
    matrix rows, columns;           /* one line to a row of each; `rows` goes by position */
    matrix row_terms, column_terms; /* what each pivot passes on to the other lines */
} noise_estimate;

noise_estimate TYPED(carve_noise)(arena *from, const kernel_table *kernels, int64_t rows,
                                  int64_t cols);

/* Starts a line with the scale that brings `largest` to 1. */
void TYPED(start_line)(matrix lines, int64_t line, real largest);

/* Makes pivot number `term` of the lines of its row and column, which must be up to date. */
void TYPED(start_term)(const noise_estimate *noise, int64_t term, int64_t position, int64_t column,
                       scalar pivot);

/* Adds the noise of the terms from `first_term` on to the lines from `first_line` on. `factor` has
 * a row for each line: it is a block of L, or a transposed block of U. */
void TYPED(spread_noise)(const noise_estimate *noise, bool to_rows, matrix factor,
                         int64_t first_line, int64_t first_term);

static inline double line_sum(matrix lines, int64_t line, int field) {
    const scalar parts = lines.data[line + field * lines.stride];
    return (double)real_part(parts) + (IS_COMPLEX ? imaginary_part(parts) : 0);
}

static inline double line_scale(matrix lines, int64_t line) {
    return real_part(lines.data[line + NOISE_SCALE * lines.stride]);
}

/* start_line gives a line of zeros the largest scale. */
static inline bool is_zero_line(matrix lines, int64_t line) {
    return line_scale(lines, line) >= 1 / REAL_MIN;
}

static inline double probe_energy(matrix lines, int64_t line) {
    double energy = 0;
    for (int field = NOISE_PROBE; field < NOISE_FIELDS; field++)
        energy += squared_magnitude(lines.data[line + field * lines.stride]);
    return energy / NOISE_PROBES;
}

#endif
