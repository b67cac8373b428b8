#include "zero/zero_test.h"

#include "zero/constants.h"

/* The matrix may have a numerical rank. Without a gap, elimination is plain. */
static bool has_gap(const evidence *seen) {
    return seen->weakest_pivot > MARGIN;
}

/* Dropping such an entry does little harm, whatever the noise estimate says. */
static level harmless(void) {
    level limits = no_limits();
    limits.in[LEVEL_TERMS] = DROP_OVER_TERMS;
    limits.in[LEVEL_LINES] = DROP_OVER_LINES;
    return limits;
}

static level limited(level limits, int unit, double most) {
    limits.in[unit] = most;
    return limits;
}

static level limits_of_zero(const zero_test *test, const evidence *seen,
                            const noise_estimate *noise, int64_t column) {
    if (test->kind == ORDLU_ZERO_THRESHOLD)
        return limited(no_limits(), LEVEL_MODULUS, test->threshold);
    if (test->kind == ORDLU_ZERO_RELATIVE)
        return limited(no_limits(), LEVEL_PART,
                       test->threshold * line_largest(noise->columns.lines, column));
    if (test->kind == ORDLU_ZERO_AUTO && has_gap(seen))
        return limited(harmless(), LEVEL_NOISE,
                       fmin(DROP_OVER_NOISE, seen->weakest_pivot / MARGIN));
    return limited(no_limits(), LEVEL_PART, 0);
}

/* Moves the choice past the candidates up to `end` that keep to the limits. */
static choice pass_within(choice so_far, const noise_estimate *noise, candidates c, int64_t end,
                          level limits) {
    if (so_far.index < end)
        so_far.index +=
            TYPED(count_within)(noise, some_of(c, so_far.index, end), limits, &so_far.dropped);
    so_far.takes_zero = so_far.index > 0;
    return so_far;
}

static bool all_within(const noise_estimate *noise, candidates c, level limits) {
    return pass_within((choice){0}, noise, c, c.count, limits).index == c.count;
}

/* How many candidates lie above the diagonal. Their rows rise. */
static int64_t above_diagonal(candidates c) {
    int64_t low = 0;
    for (int64_t high = c.count; low < high;) {
        const int64_t middle = (low + high) / 2;
        if (c.row_at[c.first_position + middle] < c.column)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* In a semidefinite matrix scaled to a unit diagonal, |s(i, j)|^2 <= s(j, j). So once s(j, j) is
 * within the tolerance, row and column j are within its root, and go with it. */
static choice first_in_semidefinite(const zero_test *test, const evidence *seen,
                                    const noise_estimate *noise, candidates c) {
    const level root = limited(no_limits(), LEVEL_SCALED, 2 * sqrt(test->threshold));
    const int64_t diagonal = above_diagonal(c);
    const choice above = pass_within((choice){0}, noise, c, diagonal, root);
    if (above.index == diagonal && diagonal < c.count) {
        const level tolerance = limited(no_limits(), LEVEL_SCALED, test->threshold);
        if (!all_within(noise, some_of(c, diagonal, diagonal + 1), tolerance))
            return above;
        const choice whole = pass_within(above, noise, c, c.count, root);
        if (whole.index == c.count)
            return whole;
    }
    return pass_within(above, noise, c, c.count, limits_of_zero(test, seen, noise, c.column));
}

static choice planned(const zero_test *test, const noise_estimate *noise, candidates c) {
    int64_t i = 0;
    while (i < c.count && c.row_at[c.first_position + i] != test->planned_row[c.column])
        i++;
    return pass_within((choice){0}, noise, c, i, no_limits());
}

bool TYPED(judges_entries_alone)(const zero_test *test, const evidence *seen) {
    return !(test->kind == ORDLU_ZERO_RELATIVE && seen->may_be_definite && seen->is_hermitian);
}

bool TYPED(all_zero)(const zero_test *test, const evidence *seen, const noise_estimate *noise,
                     candidates c, level *dropped) {
    if (test->kind == ORDLU_ZERO_STRICT)
        return TYPED(first_nonzero)(test, seen, noise, c).index == c.count;
    const bool is_exact = test->kind == ORDLU_ZERO_EXACT;
    if (is_exact && test->planned_row[c.column] >= 0)
        return false;
    const level limits = is_exact ? no_limits() : limits_of_zero(test, seen, noise, c.column);
    return TYPED(count_by_halves)(noise, c, limits, dropped) == c.count;
}

choice TYPED(first_nonzero)(const zero_test *test, const evidence *seen,
                            const noise_estimate *noise, candidates c) {
    choice found = {0};
    if (test->kind == ORDLU_ZERO_STRICT) {
        while (found.index < c.count && c.entries[found.index] == 0)
            found.index++;
        found.takes_zero = found.index > 0;
        return found;
    }
    if (test->kind == ORDLU_ZERO_EXACT)
        return planned(test, noise, c);
    if (!TYPED(judges_entries_alone)(test, seen))
        return first_in_semidefinite(test, seen, noise, c);

    const level limits = limits_of_zero(test, seen, noise, c.column);
    found = pass_within(found, noise, c, c.count, limits);
    /* In a definite matrix, an earlier row with no pivot mirrors a column that was dropped. */
    if (test->kind != ORDLU_ZERO_AUTO || !seen->may_be_definite || found.index == c.count)
        return found;
    choice mirrored = pass_within(found, noise, c, above_diagonal(c), harmless());
    mirrored.overrules = mirrored.index > found.index;
    return mirrored.overrules ? pass_within(mirrored, noise, c, c.count, limits) : found;
}

/* For the same reason, a diagonal entry that is lost in the noise can stand above entries as large
 * as the root of that noise. The candidates start at the diagonal. */
static bool fits_definite(const noise_estimate *noise, candidates c) {
    const double root = 2 * sqrt(MARGIN * TYPED(scaled_noise)(noise, c));
    const level below_root = limited(no_limits(), LEVEL_SCALED, root);
    const level near_noise = limited(no_limits(), LEVEL_NOISE, MARGIN);
    choice found = {.index = 1};
    for (int64_t before = 0; before < found.index && found.index < c.count;) {
        before = found.index;
        found = pass_within(found, noise, c, c.count, below_root);
        found = pass_within(found, noise, c, c.count, near_noise);
    }
    return found.index == c.count;
}

/* Whether rounding may have cancelled the first candidate, which is the diagonal. */
static bool keeps_diagonal(const evidence *seen, const noise_estimate *noise, candidates c,
                           bool is_topmost) {
    if (line_largest(noise->rows.lines, c.first_position) == 0)
        return false;
    if (seen->may_be_definite && fits_definite(noise, c))
        return true;
    /* In a column that is tiny throughout, cancellation is mere chance. */
    return is_topmost && (c.entries[0] != 0 || !has_gap(seen)) &&
           all_within(noise, c, limited(no_limits(), LEVEL_TERMS, DROP_OVER_TERMS));
}

choice TYPED(choose_topmost)(const zero_test *test, const evidence *seen,
                             const noise_estimate *noise, candidates c) {
    choice found = TYPED(first_nonzero)(test, seen, noise, c);
    if (test->kind != ORDLU_ZERO_AUTO || found.index == 0 || found.index == c.count)
        return found;
    const int64_t diagonal = above_diagonal(c);
    if (diagonal < found.index && c.row_at[c.first_position + diagonal] == c.column &&
        keeps_diagonal(seen, noise, some_of(c, diagonal, c.count),
                       diagonal == 0 && c.deferred == 0)) {
        found = pass_within((choice){0}, noise, c, diagonal, no_limits());
        found.overrules = true;
    }
    return found;
}

choice TYPED(choose_largest)(const zero_test *test, const evidence *seen,
                             const noise_estimate *noise, candidates c) {
    scalar largest = 0;
    noise->kernels->largest_by_column(dense(c.entries, c.count, 1, false), NULL, &largest);
    const real below = REAL_MATH(nextafter)(REAL_MATH(fmin)(real_part(largest), INFINITY), 0);
    const int64_t i = noise->kernels->first_above(c.entries, c.count, below);
    const choice pivot = {.index = i < c.count ? i : 0};

    level limits = limits_of_zero(test, seen, noise, c.column);
    if (test->kind == ORDLU_ZERO_EXACT && test->planned_row[c.column] >= 0)
        return pivot;
    if (test->kind == ORDLU_ZERO_EXACT)
        limits = no_limits();
    /* Gap or none, a column of noise adds nothing to the columns before it. */
    if (test->kind == ORDLU_ZERO_AUTO)
        limits = limited(limited(no_limits(), LEVEL_LINES, DROP_OVER_LINES), LEVEL_NOISE,
                         DROP_OVER_PIVOTED_NOISE);
    if (!all_within(noise, some_of(c, pivot.index, pivot.index + 1), limits))
        return pivot;
    const choice none = pass_within((choice){0}, noise, c, c.count, limits);
    return none.index == c.count ? none : pivot;
}

bool TYPED(keeps_pivots)(const zero_test *test, double strength) {
    return test->kind == ORDLU_ZERO_STRICT ||
           (test->kind == ORDLU_ZERO_AUTO && strength > DROP_OVER_NOISE);
}
