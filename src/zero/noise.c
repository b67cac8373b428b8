#include "zero/noise.h"

#include "arithmetic/arithmetic.h"

static noise_side carve_side(arena *from, int64_t lines, int64_t terms) {
    noise_side side;
    side.lines = carve_matrix(from, lines, NOISE_FIELDS);
    side.terms = carve_matrix(from, terms, NOISE_FIELDS);
    side.largest = carve_matrix(from, terms, LARGEST_FIELDS);
    return side;
}

void TYPED(carve_noise)(noise_estimate *noise, arena *from, int64_t rows, int64_t cols) {
    noise->rows = carve_side(from, rows, min64(rows, cols));
    noise->columns = carve_side(from, cols, min64(rows, cols));
}

static noise_side side_from(const noise_side *side, int64_t line, int64_t term) {
    return (noise_side){row_range(side->lines, line, side->lines.rows),
                        row_range(side->terms, term, side->terms.rows),
                        row_range(side->largest, term, side->largest.rows)};
}

double TYPED(start_terms)(const noise_estimate *noise, matrix square, int64_t first_term,
                          int64_t first_position, int64_t first_column) {
    const noise_side rows = side_from(&noise->rows, first_position, first_term);
    const noise_side columns = side_from(&noise->columns, first_column, first_term);
    const double weakest =
        noise->kernels->carry(square, noise->earlier_terms + first_term, &rows, &columns);
    /* With L at most 1, a column's size is the sum of the squares of its own entries of U. */
    for (int64_t t = 0; noise->has_bounded_l && t < square.rows; t++) {
        scalar *size = at(columns.terms, t, TERM_SIZE);
        *size *= real_part(*size);
    }
    return sqrt(weakest) / UNIT_ROUNDOFF;
}

void TYPED(start_void_term)(const noise_estimate *noise, int64_t term) {
    const matrix tables[] = {noise->rows.terms, noise->rows.largest, noise->columns.terms,
                             noise->columns.largest};
    for (int k = 0; k < 4; k++)
        TYPED(fill)(row_range(tables[k], term, term + 1), 0);
}

void TYPED(spread_noise)(const noise_estimate *noise, bool to_rows, matrix factor,
                         int64_t first_line, int64_t first_term) {
    enum { TERMS_AT_ONCE = 256 };
    const bool carries = !(to_rows && noise->has_bounded_l);
    /* A pivoted l is at most 1, except that the parts of complex numbers choose its pivot. */
    if (is_empty(factor) || !(carries || IS_COMPLEX))
        return;
    const noise_side *whole = to_rows ? &noise->rows : &noise->columns;
    for (int64_t first = 0; first < factor.cols; first += TERMS_AT_ONCE) {
        const matrix part = column_range(factor, first, min64(first + TERMS_AT_ONCE, factor.cols));
        scalar found[LARGEST_FIELDS * TERMS_AT_ONCE];
        noise_side side = side_from(whole, first_line, first_term + first);
        const matrix largest = side.largest;
        side.largest = dense(found, part.cols, LARGEST_FIELDS, false);
        TYPED(fill)(side.largest, 0);
        if (carries)
            noise->kernels->spread(part, &side);
        else
            TYPED(largest_by_column)((arithmetic){.kernels = noise->kernels}, part, NULL, found);
#pragma omp critical(ordlu_growth)
        for (int field = 0; field < LARGEST_FIELDS; field++)
            noise->kernels->largest_by_row(column_range(side.largest, field, field + 1), NULL,
                                           at(largest, 0, field));
    }
}

int64_t TYPED(measure_growth)(const noise_estimate *noise, int64_t count, real largest_input,
                              double *growth) {
    const scalar *of_l = at(noise->rows.largest, 0, LARGEST_ENTRY);
    const scalar *of_u = at(noise->columns.largest, 0, LARGEST_ENTRY);
    double most = 0;
    int64_t t = 0;
    for (; t < count && is_finite(of_l[t]) && is_finite(of_u[t]); t++) {
        const double term = largest_part(of_l[t]) * ((double)largest_part(of_u[t]) / largest_input);
        most = term > most ? term : most;
    }
    *growth = most;
    return t;
}

static double largest_multiplier(const noise_side *side, int64_t term) {
    return sqrt(PARTS * (double)largest_part(line_field(side->largest, term, LARGEST_MULTIPLIER)));
}

double TYPED(scaled_growth)(const noise_estimate *noise, int64_t count) {
    double growth = 0;
    for (int64_t t = 0; t < count; t++) {
        const double pivot = real_part(line_field(noise->rows.terms, t, TERM_SIZE));
        growth = larger_or_nan(growth, largest_multiplier(&noise->rows, t) * pivot *
                                           largest_multiplier(&noise->columns, t));
    }
    return growth;
}
