#include "zero/noise.h"

#include "arithmetic/arithmetic.h"

static noise_side carve_side(arena *from, int64_t lines, int64_t terms) {
    noise_side side;
    side.lines = carve_matrix(from, lines, NOISE_FIELDS);
    side.terms = carve_matrix(from, terms, NOISE_FIELDS);
    side.largest = carve(from, terms, sizeof(scalar));
    return side;
}

void TYPED(carve_noise)(noise_estimate *noise, arena *from, int64_t rows, int64_t cols) {
    noise->rows = carve_side(from, rows, min64(rows, cols));
    noise->columns = carve_side(from, cols, min64(rows, cols));
}

static noise_side side_from(const noise_side *side, int64_t line, int64_t term) {
    return (noise_side){row_range(side->lines, line, side->lines.rows),
                        row_range(side->terms, term, side->terms.rows), side->largest + term};
}

double TYPED(start_terms)(const noise_estimate *noise, matrix square, int64_t first_term,
                          int64_t first_position, int64_t first_column) {
    const noise_side rows = side_from(&noise->rows, first_position, first_term);
    const noise_side columns = side_from(&noise->columns, first_column, first_term);
    const double weakest = noise->kernels->carry(square, first_term, &rows, &columns);
    /* With L at most 1, a column's size is the sum of the squares of its own entries of U. */
    for (int64_t t = 0; noise->is_pivoted && t < square.rows; t++) {
        scalar *size = at(columns.terms, t, TERM_SIZE);
        *size *= real_part(*size);
    }
    return sqrt(weakest) / UNIT_ROUNDOFF;
}

void TYPED(spread_noise)(const noise_estimate *noise, bool to_rows, matrix factor,
                         int64_t first_line, int64_t first_term) {
    enum { TERMS_AT_ONCE = 256 };
    const bool carries = !(to_rows && noise->is_pivoted);
    /* A pivoted l is at most 1, except that the parts of complex numbers choose its pivot. */
    if (is_empty(factor) || !(carries || IS_COMPLEX))
        return;
    const noise_side *whole = to_rows ? &noise->rows : &noise->columns;
    for (int64_t first = 0; first < factor.cols; first += TERMS_AT_ONCE) {
        const matrix part = column_range(factor, first, min64(first + TERMS_AT_ONCE, factor.cols));
        scalar found[TERMS_AT_ONCE];
        for (int64_t t = 0; t < part.cols; t++)
            found[t] = 0;
        noise_side side = side_from(whole, first_line, first_term + first);
        scalar *largest = side.largest;
        side.largest = found;
        if (carries)
            noise->kernels->spread(part, &side);
        else
            TYPED(largest_by_column)((arithmetic){noise->kernels, 0}, part, NULL, found);
#pragma omp critical(ordlu_growth)
        noise->kernels->largest_by_row(dense(found, part.cols, 1, false), NULL, largest);
    }
}

double TYPED(largest_size)(matrix lines) {
    double largest = 0;
    for (int64_t k = 0; k < lines.rows; k++)
        largest = larger_or_nan(largest, line_sum(lines, k, LINE_SIZE));
    return largest;
}

double TYPED(scaled_growth)(const noise_estimate *noise, int64_t count, double row_size,
                            double column_size) {
    /* The size of a line leaves out its own pivot. */
    double pivot = 0;
    for (int64_t t = 0; t < count; t++)
        pivot = larger_or_nan(pivot, real_part(line_field(noise->rows.terms, t, TERM_SIZE)));
    if (noise->is_pivoted)
        return larger_or_nan(pivot, sqrt(column_size));
    return sqrt(larger_or_nan(pivot, row_size)) * sqrt(larger_or_nan(pivot, column_size));
}
