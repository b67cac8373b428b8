#include "zero_test.h"

/* Sizes, errors and ratios are all squared here, which saves the square roots. */

/* How far a pivot stands above the noise, and above every dropped entry. */
static const double MARGIN = IS_DOUBLE ? 1024.0 * 1024 : 32.0 * 32;
/* Nothing larger, relative to |L||U|, is ever dropped: the root of the unit roundoff. */
static const double CAP = UNIT_ROUNDOFF;
static const double ROUNDOFF = (double)UNIT_ROUNDOFF * UNIT_ROUNDOFF;

/* Entries that one vector pass tries to drop together. */
enum { RUN_LENGTH = 256 };

typedef struct {
    double scale, size, error;
} column_noise;

/* An entry in units of |L||U| and of its noise. */
typedef struct {
    double over_size, over_noise;
} level;

static column_noise noise_of_column(const noise_estimate *noise, int64_t column, bool deferred) {
    const double size = line_sum(noise->columns, column, NOISE_SIZE);
    const double amplified = deferred ? line_sum(noise->columns, column, NOISE_UNCANCELLED)
                                      : probe_energy(noise->columns, column);
    return (column_noise){line_scale(noise->columns, column), size, size + amplified};
}

static level level_of(const noise_estimate *noise, column_noise column, int64_t position,
                      scalar x) {
    const double row_scale = line_scale(noise->rows, position);
    const double re = real_part(x) * column.scale * row_scale;
    const double im = IS_COMPLEX ? imaginary_part(x) * column.scale * row_scale : 0;
    const double square = re * re + im * im, size = line_sum(noise->rows, position, NOISE_SIZE);
    const double error = (size + probe_energy(noise->rows, position)) * column.error;
    return (level){square / (size * column.size), square / (ROUNDOFF * error)};
}

static level loudest_level(const noise_estimate *noise, column_noise column, candidates c) {
    const matrix lines = row_range(noise->rows, c.first_position, c.first_position + c.count);
    const loudness loudest = noise->kernels->loudest(c.entries, (real)column.scale, lines);
    return (level){loudest.over_size / column.size, loudest.over_error / (ROUNDOFF * column.error)};
}

static bool has_gap(const zero_test *test) {
    return test->weakest_pivot > MARGIN;
}

/* Without a gap nothing is noise, and elimination is plain. NaN is never noise. */
static bool is_noise(const zero_test *test, level entry) {
    return test->kind == ORDLU_ZERO_AUTO && has_gap(test) && entry.over_size <= CAP &&
           entry.over_noise < MARGIN && entry.over_noise < test->weakest_pivot / MARGIN;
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

static bool is_zero(zero_test *test, const noise_estimate *noise, column_noise column,
                    int64_t position, scalar x) {
    if (x == 0)
        return true;
    const level entry = level_of(noise, column, position, x);
    if (test->kind == ORDLU_ZERO_THRESHOLD ? !(magnitude(x) <= test->threshold)
                                           : !is_noise(test, entry))
        return false;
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
            if (!is_zero(test, noise, column, c.first_position + i, c.entries[i]))
                return i;
    }
    return c.count;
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
    }
    return i;
}

static bool is_zero_row(const noise_estimate *noise, int64_t position) {
    return line_scale(noise->rows, position) >= 1 / REAL_MIN;
}

/* In a column that is tiny throughout, chance cancellation on the diagonal rules no LU out. */
static bool keeps_diagonal(const zero_test *test, const noise_estimate *noise, candidates c) {
    if (test->kind != ORDLU_ZERO_AUTO || c.deferred > 0 || c.first_position != c.column ||
        (c.entries[0] == 0 && (has_gap(test) || is_zero_row(noise, c.first_position))))
        return false;
    return loudest_level(noise, noise_of_column(noise, c.column, false), c).over_size <= CAP;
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
    if (0 < i && i < c.count && keeps_diagonal(test, noise, c))
        i = 0;
    else
        *test = searched;
    if (i < c.count && c.entries[i] == 0)
        c.entries[i] = one_rounding_error(noise, c.first_position + i, c.column);
    return i;
}

void TYPED(note_pivot)(zero_test *test, const noise_estimate *noise, int64_t position,
                       int64_t column, bool deferred, scalar value) {
    const double ratio =
        level_of(noise, noise_of_column(noise, column, deferred), position, value).over_noise;
    if (!(ratio >= test->weakest_pivot))
        test->weakest_pivot = isnan(ratio) ? 0 : ratio;
}

bool TYPED(is_certain)(const zero_test *test) {
    return test->kind == ORDLU_ZERO_EXACT ||
           (has_gap(test) && test->weakest_pivot > MARGIN * test->largest_dropped);
}
