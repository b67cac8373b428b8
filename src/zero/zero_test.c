#include "zero/zero_test.h"

/* Sizes, errors and ratios are all squared here, which saves the square roots. */

/* How far a pivot stands above the noise, and above every dropped entry. */
static const double MARGIN = IS_DOUBLE ? 1024.0 * 1024 : 32.0 * 32;
/* How far above its noise an entry may be dropped. Single precision has true pivots just above. */
static const double LIMIT = IS_DOUBLE ? 1024.0 * 1024 : 8.0 * 8;
/* The margin once a pivot is off the diagonal, as it would also be had a true pivot been dropped.
 */
static const double OFF_DIAGONAL_MARGIN = 1024.0 * 1024;
/* Nothing larger, relative to |L||U|, is ever dropped: the root of the unit roundoff. */
static const double CAP = UNIT_ROUNDOFF;
static const double ROUNDOFF = (double)UNIT_ROUNDOFF * UNIT_ROUNDOFF;

/* Entries that one vector pass tries to drop together. */
enum { RUN_LENGTH = 256 };

typedef struct {
    double scale, size, error;
} column_noise;

/* An entry in units of |L||U|, and of its noise: NaN where that has overflowed. */
typedef struct {
    double over_size, over_noise;
    double scaled; /* for one entry only */
} level;

static column_noise noise_of_column(const noise_estimate *noise, int64_t column, bool deferred) {
    const double size = line_sum(noise->columns, column, NOISE_SIZE);
    const double amplified = deferred ? line_sum(noise->columns, column, NOISE_UNCANCELLED)
                                      : probe_energy(noise->columns, column);
    const double error = size + amplified;
    return (column_noise){line_scale(noise->columns, column), size, isinf(error) ? NAN : error};
}

static double error_of_row(const noise_estimate *noise, int64_t position) {
    return line_sum(noise->rows, position, NOISE_SIZE) + probe_energy(noise->rows, position);
}

static level level_of(const noise_estimate *noise, column_noise column, int64_t position,
                      scalar x) {
    const double row_scale = line_scale(noise->rows, position);
    const double re = real_part(x) * column.scale * row_scale;
    const double im = IS_COMPLEX ? imaginary_part(x) * column.scale * row_scale : 0;
    const double square = re * re + im * im, size = line_sum(noise->rows, position, NOISE_SIZE);
    const double error = error_of_row(noise, position) * column.error;
    return (level){square / (size * column.size), isinf(error) ? NAN : square / (ROUNDOFF * error),
                   square};
}

static level loudest_level(const noise_estimate *noise, column_noise column, candidates c) {
    const matrix lines = row_range(noise->rows, c.first_position, c.first_position + c.count);
    const loudness loudest = noise->kernels->loudest(c.entries, (real)column.scale, lines);
    return (level){loudest.over_size / column.size, loudest.over_error / (ROUNDOFF * column.error),
                   NAN};
}

static bool has_gap(const zero_test *test) {
    return test->weakest_pivot > MARGIN;
}

/* Without a gap nothing is noise, and elimination is plain. NaN is never noise. */
static bool is_noise(const zero_test *test, level entry) {
    return test->kind == ORDLU_ZERO_AUTO && has_gap(test) && entry.over_size <= CAP &&
           entry.over_noise < LIMIT && entry.over_noise < test->weakest_pivot / MARGIN;
}

static void note_dropped(zero_test *test, level entry) {
    if (entry.over_noise > test->largest_dropped)
        test->largest_dropped = entry.over_noise;
}

static candidates some_of(candidates c, int64_t first, int64_t end) {
    c.entries += first;
    c.first_position += first;
    c.count = end - first;
    c.deferred = max64(0, c.deferred - first);
    return c;
}

static bool is_zero(zero_test *test, const noise_estimate *noise, column_noise column, candidates c,
                    int64_t i) {
    const scalar x = c.entries[i];
    if (x == 0)
        return true;
    const level entry = level_of(noise, column, c.first_position + i, x);
    if (test->kind == ORDLU_ZERO_THRESHOLD) {
        if (!(magnitude(x) <= test->threshold))
            return false;
    } else if (!is_noise(test, entry)) {
        /* In a definite matrix, an earlier row with no pivot mirrors a column that was dropped. */
        const bool mirrors = test->may_be_definite && c.row_at[c.first_position + i] < c.column;
        if (!mirrors || !(entry.over_size <= CAP))
            return false;
        test->in_doubt = true;
    }
    note_dropped(test, entry);
    return true;
}

static bool drops_all(zero_test *test, const noise_estimate *noise, column_noise column,
                      candidates run) {
    if (test->kind == ORDLU_ZERO_THRESHOLD) {
        scalar largest = 0;
        noise->kernels->largest_by_column(view(ORDLU_COL_MAJOR, run.count, 1, run.entries, 1), NULL,
                                          &largest);
        if (!(PARTS * (double)real_part(largest) <= test->threshold))
            return false;
    }
    const level loudest = loudest_level(noise, column, run);
    if (test->kind == ORDLU_ZERO_AUTO && !is_noise(test, loudest))
        return false;
    note_dropped(test, loudest);
    return true;
}

/* The candidates are all deferred or all not. The first that is not is mostly the pivot. */
static int64_t first_kept(zero_test *test, const noise_estimate *noise, candidates c) {
    if (c.count == 0)
        return 0;
    const column_noise column = noise_of_column(noise, c.column, c.deferred > 0);
    int64_t i = 0;
    while (i < c.count) {
        const int64_t end = i == 0 && c.deferred == 0 ? 1 : min64(i + RUN_LENGTH, c.count);
        if (end - i > 1 && drops_all(test, noise, column, some_of(c, i, end)))
            i = end;
        for (; i < end; i++)
            if (!is_zero(test, noise, column, c, i))
                return i;
    }
    return c.count;
}

/* Scales cannot show every small entry of the input for what it is. Where one looks like noise, so
 * may a true pivot; and a dropped diagonal entry as large as one may be no rounding error. */
static void doubt_dropped(zero_test *test, const noise_estimate *noise, candidates dropped) {
    test->in_doubt |= dropped.count > 0 && test->faintest_input < LIMIT * ROUNDOFF;
    const int64_t *rows = dropped.row_at + dropped.first_position;
    int64_t i = 0;
    for (int64_t end = dropped.count; i < end;) {
        const int64_t middle = (i + end) / 2;
        if (rows[middle] < dropped.column)
            i = middle + 1;
        else
            end = middle;
    }
    if (i == dropped.count || rows[i] != dropped.column || dropped.entries[i] == 0)
        return;
    const column_noise column = noise_of_column(noise, dropped.column, false);
    const level entry = level_of(noise, column, dropped.first_position + i, dropped.entries[i]);
    test->in_doubt |= 4 * entry.scaled >= test->faintest_input;
}

int64_t TYPED(first_nonzero)(zero_test *test, const noise_estimate *noise, candidates c) {
    int64_t i = 0;
    if (test->kind == ORDLU_ZERO_STRICT) {
        while (i < c.count && c.entries[i] == 0)
            i++;
    } else if (test->kind == ORDLU_ZERO_EXACT) {
        while (i < c.count && c.row_at[c.first_position + i] != test->planned_row[c.column])
            i++;
    } else {
        i = first_kept(test, noise, some_of(c, 0, c.deferred));
        if (i == c.deferred)
            i += first_kept(test, noise, some_of(c, c.deferred, c.count));
        if (test->kind == ORDLU_ZERO_AUTO)
            doubt_dropped(test, noise, some_of(c, 0, i));
    }
    return i;
}

/* In a definite matrix |s(i, j)|^2 <= s(j, j) a(i, i), so a diagonal entry that is lost in the
 * noise can stand above entries as large as the root of that noise. */
static bool fits_definite(const noise_estimate *noise, candidates c) {
    const column_noise column = noise_of_column(noise, c.column, false);
    const double row_error = error_of_row(noise, c.first_position);
    const double largest_diagonal = 4 * sqrt(MARGIN * ROUNDOFF * row_error * column.error);
    for (int64_t i = 1; i < c.count; i++) {
        const level entry = level_of(noise, column, c.first_position + i, c.entries[i]);
        if (entry.scaled > largest_diagonal && entry.over_noise > MARGIN)
            return false;
    }
    return true;
}

/* Whether rounding may have cancelled the first candidate, the diagonal, which would rule out an LU
 * that exists. In a column that is tiny throughout, that is mere chance. */
static bool keeps_diagonal(const zero_test *test, const noise_estimate *noise, candidates c,
                           bool is_first) {
    if (c.entries[0] == 0 && is_zero_line(noise->rows, c.first_position))
        return false;
    if (test->may_be_definite && fits_definite(noise, c))
        return true;
    return is_first && (c.entries[0] != 0 || !has_gap(test)) &&
           loudest_level(noise, noise_of_column(noise, c.column, false), c).over_size <= CAP;
}

static real one_rounding_error(const noise_estimate *noise, int64_t position, int64_t column) {
    const double size = sqrt(line_sum(noise->rows, position, NOISE_SIZE)) *
                        sqrt(line_sum(noise->columns, column, NOISE_SIZE));
    const real error = (real)(UNIT_ROUNDOFF * size / line_scale(noise->rows, position) /
                              line_scale(noise->columns, column));
    return error == 0 ? REAL_MIN : error;
}

int64_t TYPED(choose_pivot)(zero_test *test, const noise_estimate *noise, candidates c) {
    zero_test searched = *test;
    int64_t i = TYPED(first_nonzero)(&searched, noise, c);
    /* Row j is candidate j - rank while the pivots are diagonal. */
    const int64_t diagonal = c.column - c.first_position;
    if (test->kind == ORDLU_ZERO_AUTO && diagonal < i && i < c.count &&
        c.row_at[c.column] == c.column &&
        keeps_diagonal(test, noise, some_of(c, diagonal, c.count),
                       diagonal == 0 && c.deferred == 0)) {
        i = diagonal;
        test->in_doubt = true;
    } else {
        *test = searched;
    }
    if (i < c.count && c.entries[i] == 0)
        c.entries[i] = one_rounding_error(noise, c.first_position + i, c.column);
    return i;
}

void TYPED(note_pivot)(zero_test *test, const noise_estimate *noise, int64_t position,
                       ordlu_pivot pivot, bool deferred, scalar value) {
    const double ratio =
        level_of(noise, noise_of_column(noise, pivot.column, deferred), position, value).over_noise;
    if (!(ratio >= test->weakest_pivot))
        test->weakest_pivot = isnan(ratio) ? 0 : ratio;
    test->left_diagonal |= pivot.row != pivot.column;
    test->may_be_definite = test->may_be_definite && pivot.row == pivot.column;
}

bool TYPED(is_certain)(const zero_test *test) {
    if (test->kind == ORDLU_ZERO_EXACT)
        return true;
    const double margin =
        test->left_diagonal && test->largest_dropped > 0 ? OFF_DIAGONAL_MARGIN : MARGIN;
    return !test->in_doubt && test->weakest_pivot > margin * fmax(1, test->largest_dropped);
}
