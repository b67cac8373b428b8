#include "zero/scaling.h"

#include "zero/constants.h"

/* In a positive semidefinite matrix, |a(i, j)| <= root(i) root(j). This allows for rounding. */
static const real DEFINITE_SLACK = (real)1.0625;

/* Scales that differ by this much make a matrix graded, and rows by this much uneven. */
static const double GRADED = 1e5, UNEVEN = IS_DOUBLE ? 1e3 : 1e2;

/* A scaled diagonal entry below this has lost two thirds of its digits to the scales. */
static const double WORTH_RESCALING = IS_DOUBLE ? 2e-11 : 1.5e-5;

typedef struct {
    const noise_estimate *noise;
    const input_passes *passes;
    matrix rows, columns, diagonal;
    scalar *in_rows, *in_columns;
} scaling;

static scalar *largest_of(matrix lines) {
    return at(lines, 0, LINE_LARGEST);
}

/* The best scales for a positive definite matrix. Returns whether the matrix may be one. */
static bool scale_columns_by_roots(const scaling *s) {
    for (int64_t k = 0; k < s->columns.rows; k++) {
        if (!(real_part(*at(s->diagonal, k, 0)) >= 0))
            return false;
        s->in_columns[k] = REAL_MATH(sqrt)(real_part(*at(s->diagonal, k, 0)));
    }
    s->noise->kernels->start_lines(s->columns, s->in_columns);
    s->passes->sweep(s->passes->source, false, s->in_rows);
    for (int64_t k = 0; k < s->rows.rows; k++)
        if (!(largest_part(s->in_rows[k]) <= DEFINITE_SLACK * real_part(s->in_columns[k])))
            return false;
    return true;
}

/* From `in_rows`, given the largest unit of any column. The product of a row's unit with that one
 * is kept in the normal range, below which rounding errors stop shrinking. */
static void scale_rows(const scaling *s, real column_unit) {
    const real least = REAL_MIN / REAL_MATH(fmax)(REAL_MIN, REAL_MATH(fmin)(column_unit, 1));
    for (int64_t i = 0; i < s->rows.rows; i++) {
        const real unit = largest_part(s->in_rows[i]);
        s->in_rows[i] = unit > least ? unit : least;
    }
    s->noise->kernels->start_lines(s->rows, s->in_rows);
}

typedef struct {
    double smallest, largest;
} scale_range;

/* Of the lines that are not zero. */
static scale_range range_of(matrix lines) {
    scale_range range = {INFINITY, 0};
    for (int64_t k = 0; k < lines.rows; k++) {
        const double scale = line_scale(lines, k);
        if (line_largest(lines, k) != 0) {
            range.smallest = scale < range.smallest ? scale : range.smallest;
            range.largest = scale > range.largest ? scale : range.largest;
        }
    }
    return range;
}

static double spread_of(matrix lines) {
    const scale_range range = range_of(lines);
    return range.largest / range.smallest;
}

/* The faintest scaled entry of the diagonal, where most pivots lie, that is not 0. */
static double faintest_on_diagonal(const scaling *s) {
    double faintest = 1;
    for (int64_t k = 0; k < s->diagonal.rows; k++) {
        const real entry = largest_part(*at(s->diagonal, k, 0));
        const double scaled = entry * line_scale(s->columns, k) * line_scale(s->rows, k);
        faintest = entry > 0 && scaled < faintest ? scaled : faintest;
    }
    /* Where the faintest row meets the faintest column, a pivot would underflow. */
    const double least_unit = range_of(s->rows).largest * REAL_MIN * range_of(s->columns).largest;
    return least_unit > 1 / WORTH_RESCALING ? 0 : faintest;
}

/* One heavy row with a zero in it leaves the diagonal faint when the columns go first. This scales
 * the rows first, and goes back unless that is clearly better. */
static void try_rows_first(const scaling *s) {
    const kernel_table *kernels = s->noise->kernels;
    const double before = faintest_on_diagonal(s);
    kernels->start_lines(s->rows, largest_of(s->rows));
    s->passes->sweep_columns(s->passes->source, s->in_columns);
    kernels->start_lines(s->columns, s->in_columns);
    if (faintest_on_diagonal(s) > 4 * before)
        return;
    kernels->start_lines(s->rows, s->in_rows);
    kernels->start_lines(s->columns, largest_of(s->columns));
}

real TYPED(choose_scales)(noise_estimate *noise, const input_passes *passes, matrix diagonal,
                          bool tries_definite, matrix spare, evidence *seen) {
    const scaling s = {noise,    passes,          noise->rows.lines, noise->columns.lines,
                       diagonal, at(spare, 0, 0), at(spare, 0, 1)};
    const bool definite = tries_definite && !noise->has_bounded_l &&
                          s.rows.rows == s.columns.rows && scale_columns_by_roots(&s);
    if (!definite)
        passes->sweep(passes->source, true, s.in_rows);
    scalar largest = 0;
    noise->kernels->largest_by_column(block(s.columns, 0, LINE_LARGEST, s.columns.rows, 1), NULL,
                                      &largest);
    const real largest_entry = real_part(largest);
    if (!isfinite(largest_entry))
        return largest_entry;

    scale_rows(&s, definite ? REAL_MATH(sqrt)(largest_entry) : largest_entry);
    seen->may_be_definite = definite;
    noise->has_bounded_l = noise->has_bounded_l && spread_of(s.rows) < UNEVEN;
    if (noise->has_bounded_l) {
        noise->kernels->start_lines(s.rows, largest_of(s.rows));
        /* Rows can be lost in each other's rounding even so. */
        seen->is_graded = spread_of(s.rows) >= 1 / UNIT_ROUNDOFF;
        TYPED(fill)(dense(s.in_rows, s.rows.rows, 1, false), 1);
        scale_rows(&s, largest_entry);
        return largest_entry;
    }
    if (!definite && faintest_on_diagonal(&s) < WORTH_RESCALING)
        try_rows_first(&s);
    /* A graded matrix with zeros in it can defeat any such scales. Only that costs a pass. */
    seen->is_graded = !definite && fmax(spread_of(s.rows), spread_of(s.columns)) >= GRADED;
    seen->has_faint_entry = faintest_on_diagonal(&s) < FAINT ||
                            (seen->is_graded && passes->find_faint_entry(passes->source));
    return largest_entry;
}

bool TYPED(holds_faint_entry)(matrix part, matrix rows, matrix columns) {
    const matrix stored = as_stored(part), along = part.row_major ? columns : rows;
    for (int64_t j = 0; j < stored.cols; j++) {
        const double least = FAINT / line_scale(part.row_major ? rows : columns, j);
        for (int64_t i = 0; i < stored.rows; i++) {
            const real size = largest_part(stored.data[i + j * stored.stride]);
            if (size > 0 && size * line_scale(along, i) < least)
                return true;
        }
    }
    return false;
}
