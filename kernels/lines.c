/* Starts the lines of the noise estimate, and measures entries against them. */
#include "kernels/lines.h"

#include "kernels/routines.h"

void KERNEL(start_lines)(matrix lines, const scalar *largest) {
    /* Below the normal range rounding errors stop shrinking, and so does the unit. */
    const vec least = splat(REAL_MIN), most = splat(1 / REAL_MIN);
    const line_noise silent = {.size = splat((real)1 / PARTS)};
    for (int64_t i = 0; i < lines.rows; i += LANES) {
        const int64_t count = lines.rows - i;
        const vec unit = larger_bits(larger_of_parts(load_up_to(largest + i, count)), least);
        const vec scale = 1 / select_bits((bit_vec)(unit < most), unit, most);
        store_up_to(field_at(&lines, i, LINE_SCALE), count, scale);
        if (lines.cols < NOISE_FIELDS)
            continue;
        store_up_to(field_at(&lines, i, LINE_DEFERRED), count, silent.size);
        store_lines(&lines, i, count, &silent);
    }
}

entry_maxima KERNEL(measure_entries)(const scalar *column, real column_scale, matrix lines) {
    vec part = {0}, over_row = {0}, square = {0}, over_size = {0}, over_error = {0};
    for (int64_t i = 0; i < lines.rows; i += LANES) {
        const int64_t count = lines.rows - i;
        const line_noise row = load_lines(&lines, i, count);
        const vec x = absolute(load_up_to(column + i, count));
        const vec largest = larger_of_parts(load_up_to(field_at(&lines, i, LINE_LARGEST), count));
        const vec scaled = x * splat(column_scale) * row.scale;
        const vec squared = sum_of_parts(scaled * scaled);
        part = larger_bits(part, x);
        over_row = larger_bits(over_row, x / select_bits((bit_vec)(x == 0), splat(1), largest));
        square = larger_bits(square, absolute(squared));
        over_size = larger_bits(over_size, absolute(squared / sum_of_parts(row.size)));
        over_error = larger_bits(over_error, absolute(squared / error_of(&row)));
    }
    return (entry_maxima){largest_real(part), largest_real(over_row), largest_real(square),
                          largest_real(over_size), largest_real(over_error)};
}
