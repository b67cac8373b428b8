#include "zero/level.h"

static double column_error(const noise_estimate *noise, candidates c) {
    const matrix columns = noise->columns.lines;
    if (c.deferred > 0)
        return line_sum(columns, c.column, LINE_DEFERRED);
    return line_error(columns, c.column) * (noise->has_bounded_l ? 1 + (double)c.rank / 2 : 1);
}

level TYPED(level_of)(const noise_estimate *noise, candidates c) {
    if (0 < c.deferred && c.deferred < c.count)
        return larger_level(TYPED(level_of)(noise, some_of(c, 0, c.deferred)),
                            TYPED(level_of)(noise, some_of(c, c.deferred, c.count)));
    const matrix columns = noise->columns.lines;
    const matrix rows = row_range(noise->rows.lines, c.first_position, c.first_position + c.count);
    const entry_maxima most =
        noise->kernels->measure_entries(c.entries, (real)line_scale(columns, c.column), rows);
    if (most.part == 0)
        return (level){{0}};

    const double modulus = c.count == 1 ? magnitude(*c.entries) : sqrt(PARTS) * most.part;
    const double scaled = sqrt(most.square);
    const double over_lines = fmax(most.over_row, most.part / line_largest(columns, c.column));
    return (level){{
        [LEVEL_PART] = most.part,
        [LEVEL_MODULUS] = modulus,
        [LEVEL_SCALED] = scaled,
        [LEVEL_LINES] = larger_or_nan(sqrt(PARTS) * over_lines, scaled),
        [LEVEL_TERMS] = sqrt(most.over_size / line_sum(columns, c.column, LINE_SIZE)),
        [LEVEL_NOISE] = sqrt(most.over_error / column_error(noise, c)) / UNIT_ROUNDOFF,
    }};
}

static bool keeps_to(level found, level limits) {
    for (int unit = 0; unit < LEVEL_UNITS; unit++)
        if (limits.in[unit] != INFINITY && !(found.in[unit] <= limits.in[unit]))
            return false;
    return true;
}

int64_t TYPED(count_by_halves)(const noise_estimate *noise, candidates c, level limits,
                               level *passed) {
    const level found = TYPED(level_of)(noise, c);
    if (keeps_to(found, limits)) {
        *passed = larger_level(*passed, found);
        return c.count;
    }
    const int64_t half = c.count / 2;
    const int64_t count =
        half > 0 ? TYPED(count_by_halves)(noise, some_of(c, 0, half), limits, passed) : -1;
    if (count < half)
        return max64(count, 0);
    return half + TYPED(count_by_halves)(noise, some_of(c, half, c.count), limits, passed);
}

int64_t TYPED(count_within)(const noise_estimate *noise, candidates c, level limits,
                            level *passed) {
    /* The deferred rows mostly keep to the limits, and the next row mostly does not. */
    int64_t count = 0;
    for (int64_t run = 1; count < c.count;) {
        const int64_t end = count < c.deferred ? c.deferred : min64(count + run, c.count);
        run *= count < c.deferred ? 1 : 8;
        count += TYPED(count_by_halves)(noise, some_of(c, count, end), limits, passed);
        if (count < end)
            break;
    }
    return count;
}

double TYPED(scaled_noise)(const noise_estimate *noise, candidates c) {
    return UNIT_ROUNDOFF * sqrt(line_error(noise->rows.lines, c.first_position)) *
           sqrt(column_error(noise, c));
}

real TYPED(one_rounding_error)(const noise_estimate *noise, candidates c) {
    const matrix rows = noise->rows.lines, columns = noise->columns.lines;
    const double size = sqrt(line_sum(rows, c.first_position, LINE_SIZE)) *
                        sqrt(line_sum(columns, c.column, LINE_SIZE));
    const real error = (real)(UNIT_ROUNDOFF * size / line_scale(rows, c.first_position) /
                              line_scale(columns, c.column));
    return error == 0 ? REAL_MIN : error;
}
