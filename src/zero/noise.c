#include "zero/noise.h"

#include "base/random.h"

noise_estimate TYPED(carve_noise)(arena *from, const kernel_table *kernels, int64_t rows,
                                  int64_t cols) {
    noise_estimate noise = {.kernels = kernels};
    noise.rows = carve_matrix(from, rows, NOISE_FIELDS);
    noise.columns = carve_matrix(from, cols, NOISE_FIELDS);
    noise.row_terms = carve_matrix(from, min64(rows, cols), NOISE_FIELDS);
    noise.column_terms = carve_matrix(from, min64(rows, cols), NOISE_FIELDS);
    return noise;
}

static scalar in_both_parts(double x) {
    return make_scalar((real)x, (real)x);
}

void TYPED(start_line)(matrix lines, int64_t line, real largest) {
    /* Below the normal range rounding errors stop shrinking, and so does the unit. */
    largest = largest < REAL_MIN ? REAL_MIN : largest > 1 / REAL_MIN ? 1 / REAL_MIN : largest;
    scalar *fields = lines.data + line;
    for (int field = 0; field < NOISE_FIELDS; field++)
        fields[field * lines.stride] = field == NOISE_SIZE;
    fields[NOISE_SCALE * lines.stride] = in_both_parts(1 / largest);
}

/* Bell-shaped, with mean 0 and variance 1: the sum of two random bytes. */
static real random_error(uint64_t bits) {
    const int sum = (int)(bits & 255) + (int)(bits >> 8 & 255);
    return (real)(sum - 255) * (real)(1 / 104.51);
}

/* A term's probes are those of its own line, plus one new rounding error each. */
static void fill_term(matrix terms, int64_t term, matrix lines, int64_t line, double weight,
                      double scaled_pivot, scalar phase, uint64_t bits) {
    const real error = (real)sqrt(line_sum(lines, line, NOISE_SIZE) + scaled_pivot);
    scalar *fields = terms.data + term;
    for (int field = NOISE_PROBE; field < NOISE_FIELDS; field++, bits >>= 16) {
        const scalar probe = lines.data[line + field * lines.stride] + error * random_error(bits);
        fields[field * terms.stride] = probe * phase;
    }
    fields[NOISE_SCALE * terms.stride] = in_both_parts(weight);
    fields[NOISE_SIZE * terms.stride] = in_both_parts(scaled_pivot);
    fields[NOISE_UNCANCELLED * terms.stride] = in_both_parts(probe_energy(terms, term));
}

void TYPED(start_term)(const noise_estimate *noise, int64_t term, int64_t position, int64_t column,
                       scalar pivot) {
    const real size = magnitude(pivot);
    const double row_scale = line_scale(noise->rows, position);
    const double column_scaled = size * line_scale(noise->columns, column);
    const double scaled = column_scaled * row_scale;
    uint64_t counter = (uint64_t)term << 32;
    /* L is already divided by the pivot. U is not, so its weight and phase do that. */
    fill_term(noise->row_terms, term, noise->rows, position, 1 / row_scale, scaled, 1,
              next_random_bits(&counter));
    fill_term(noise->column_terms, term, noise->columns, column, 1 / column_scaled, scaled,
              conjugate(pivot) / size, next_random_bits(&counter));
}

void TYPED(spread_noise)(const noise_estimate *noise, bool to_rows, matrix factor,
                         int64_t first_line, int64_t first_term) {
    if (is_empty(factor))
        return;
    const matrix lines =
        row_range(to_rows ? noise->rows : noise->columns, first_line, first_line + factor.rows);
    const matrix terms = row_range(to_rows ? noise->row_terms : noise->column_terms, first_term,
                                   first_term + factor.cols);
    if (factor.row_major)
        noise->kernels->spread_to_columns(transposed(factor), terms, lines);
    else
        noise->kernels->spread_to_rows(factor, terms, lines);
}
