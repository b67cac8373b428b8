#include "band/survey.h"

#include "base/finite.h"
#include "zero/near_symmetry.h"
#include "zero/scaling.h"

/* A strip is read for its columns, then again from the cache for its rows. */
enum { STRIP_COLUMNS = 256 };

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
            b->math.kernels->start_lines(row_range(columns, first, end), of_columns + first);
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

/* Compares some columns of one diagonal with their mirror image, which may be outside the band. */
static bool is_mirrored(band a, int64_t offset, int64_t first, int64_t end) {
    static const scalar zero = 0;
    const int64_t step = a.down + a.right, mirror_step = offset <= a.above ? step : 0;
    const scalar *lower = band_at(a, first + offset, first);
    const scalar *upper = offset <= a.above ? band_at(a, first, first + offset) : &zero;
    for (int64_t k = 0; k < end - first; k++)
        if (lower[k * step] != conjugate(upper[k * mirror_step]))
            return false;
    return true;
}

static bool is_hermitian(band a) {
    enum { COLUMNS_AT_ONCE = 32 };
    if (a.rows != a.cols || ordlu_tuning.ignore_structure)
        return false;
    if (a.below < a.above)
        a = band_transposed(a);
    for (int64_t first = 0; first < a.cols; first += COLUMNS_AT_ONCE)
        for (int64_t offset = !IS_COMPLEX; offset <= min64(a.below, a.rows - first - 1); offset++)
            if (!is_mirrored(a, offset, first, min64(first + COLUMNS_AT_ONCE, a.rows - offset)))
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
    noise_estimate all = {.kernels = b->math.kernels,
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
