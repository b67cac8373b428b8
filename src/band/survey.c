#include "band/survey.h"

#include "base/finite.h"
#include "zero/near_symmetry.h"
#include "zero/scaling.h"

/* A strip is read for its columns, then again from the cache for its rows. */
enum { STRIP_COLUMNS = 256 };

/* For a table that has no room for the noise. */
static void start_scales(matrix lines, const scalar *largest) {
    scalar entries[STRIP_COLUMNS * NOISE_FIELDS];
    for (int64_t first = 0; first < lines.rows; first += STRIP_COLUMNS) {
        const matrix some =
            dense(entries, min64(STRIP_COLUMNS, lines.rows - first), NOISE_FIELDS, false);
        TYPED(active_kernels)()->start_lines(some, largest + first);
        TYPED(copy)(block(some, 0, LINE_SCALE, some.rows, 1),
                    block(lines, first, LINE_SCALE, some.rows, 1));
    }
}

static void sweep(void *source, bool scale_columns, scalar *in_rows) {
    const band_elimination *b = source;
    const band a = b->a;
    const matrix rows = b->rows.scales, columns = b->columns.scales;
    scalar *of_columns = at(columns, 0, LINE_LARGEST);
    for (int64_t first = 0, top = 0; first < a.cols; first += STRIP_COLUMNS) {
        const int64_t end = min64(first + STRIP_COLUMNS, a.cols);
        const int64_t bottom = end < a.cols ? band_top(a, end) : a.rows;
        b->kernels->largest_in_rows(band_transposed(a), first, end, of_columns, NULL, NULL);
        if (scale_columns)
            start_scales(row_range(columns, first, end), of_columns + first);
        b->kernels->largest_in_rows(a, top, bottom, at(rows, 0, LINE_LARGEST),
                                    at(columns, 0, LINE_SCALE), in_rows);
        top = bottom;
    }
}

static void sweep_columns(void *source, scalar *in_columns) {
    const band_elimination *b = source;
    b->kernels->largest_in_rows(band_transposed(b->a), 0, b->a.cols,
                                at(b->columns.scales, 0, LINE_LARGEST),
                                at(b->rows.scales, 0, LINE_SCALE), in_columns);
}

static bool find_faint_entry(void *source) {
    const band_elimination *b = source;
    for (int64_t j = 0; j < b->a.cols; j++) {
        const int64_t top = band_top(b->a, j), bottom = band_bottom(b->a, j);
        if (top == bottom)
            continue;
        const matrix column = {band_at(b->a, top, j), bottom - top, 1, b->a.down, b->a.down != 1};
        if (TYPED(holds_faint_entry)(column, row_range(b->rows.scales, top, bottom),
                                     row_range(b->columns.scales, j, j + 1)))
            return true;
    }
    return false;
}

static scalar entry_or_zero(band a, int64_t i, int64_t j) {
    return is_in_band(a, i, j) ? *band_at(a, i, j) : 0;
}

static bool is_hermitian(band a) {
    if (a.rows != a.cols || ordlu_tuning.ignore_structure)
        return false;
    if (a.below < a.above)
        a = band_transposed(a);
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = j; i < band_bottom(a, j); i++)
            if (*band_at(a, i, j) != conjugate(entry_or_zero(a, j, i)))
                return false;
    return true;
}

static scalar column_times(band a, int64_t j, const scalar *x) {
    scalar sum = 0;
    for (int64_t i = band_top(a, j); i < band_bottom(a, j); i++)
        sum += *band_at(a, i, j) * real_part(x[i]);
    return sum;
}

/* There is no room for both products, so their difference is compared with zero. */
static bool is_nearly_hermitian(const band_elimination *b, matrix spare) {
    const band a = b->a;
    scalar *x = at(spare, 0, 0), *difference = at(spare, 0, 1);
    for (int64_t k = 0; k < a.cols; k++)
        x[k] = TYPED(symmetry_probe)(b->columns.scales, k);
    for (int64_t k = 0; k < a.cols; k++)
        difference[k] = column_times(band_transposed(a), k, x) - conjugate(column_times(a, k, x));
    TYPED(fill)(column_range(spare, 0, 1), 0);
    return TYPED(products_agree)(b->rows.scales, difference, x);
}

static ordlu_status fail_at_first_not_finite(band a) {
    for (int64_t j = 0;; j++)
        for (int64_t i = band_top(a, j); i < band_bottom(a, j); i++)
            if (!is_finite(*band_at(a, i, j)))
                return TYPED(fail_not_finite)("ab", (ordlu_pivot){i, j}, *band_at(a, i, j));
}

ordlu_status TYPED(survey_band)(band_elimination *b, matrix spare) {
    const band a = b->a;
    const matrix diagonal = {a.data, min64(a.rows, a.cols), 1, a.down + a.right, true};
    const input_passes passes = {b, sweep, sweep_columns, find_faint_entry};
    kernel_table kernels = *b->math.kernels;
    kernels.start_lines = start_scales;
    noise_estimate all = {.kernels = &kernels,
                          .rows.lines = b->rows.scales,
                          .columns.lines = b->columns.scales};
    b->largest_input = TYPED(choose_scales)(&all, &passes, diagonal, true, spare, &b->seen);
    if (!isfinite(b->largest_input))
        return fail_at_first_not_finite(a);

    b->hermitian = b->seen.is_hermitian = is_hermitian(a);
    if (b->hermitian)
        b->a.below = b->a.above = min64(a.below, a.above);
    else if (b->test.kind == ORDLU_ZERO_RELATIVE && b->seen.may_be_definite)
        b->seen.is_hermitian = is_nearly_hermitian(b, spare);
    return ORDLU_OK;
}
