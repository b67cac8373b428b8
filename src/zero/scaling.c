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

/* Loops over the lines have no branch in them, since a band has millions. This many go between two
 * chances to stop. */
enum { LINES_AT_ONCE = 512 };

/* Leaves the roots of the diagonal in `in_columns`. Returns the least entry; -1 if one is NaN. */
static real take_roots(const scaling *s) {
    const scalar *entries = s->diagonal.data;
    const int64_t step = s->diagonal.row_major ? s->diagonal.stride : 1, count = s->columns.rows;
    scalar *roots = s->in_columns;
    real least = INFINITY;
    for (int64_t first = 0; first < count && least >= 0; first += LINES_AT_ONCE) {
        const int64_t end = min64(first + LINES_AT_ONCE, count);
#pragma omp simd reduction(min : least)
        for (int64_t k = first; k < end; k++) {
            const real entry = real_part(entries[k * step]), number = entry > -1 ? entry : -1;
            roots[k] = REAL_MATH(sqrt)(entry);
            least = number < least ? number : least;
        }
    }
    return least;
}

/* The best scales for a positive definite matrix. Returns whether the matrix may be one. */
static bool scale_columns_by_roots(const scaling *s) {
    s->noise->kernels->start_lines(s->columns, s->in_columns);
    s->passes->sweep(s->passes->source, false, s->in_rows);
    real excess = 0;
#pragma omp simd reduction(+ : excess)
    for (int64_t k = 0; k < s->rows.rows; k++)
        excess +=
            largest_part(s->in_rows[k]) <= DEFINITE_SLACK * real_part(s->in_columns[k]) ? 0 : 1;
    return excess == 0;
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
    real smallest = INFINITY, largest = 0;
#pragma omp simd reduction(min : smallest) reduction(max : largest)
    for (int64_t k = 0; k < lines.rows; k++) {
        const real scale = real_part(line_field(lines, k, LINE_SCALE));
        const bool is_zero = line_field(lines, k, LINE_LARGEST) == 0;
        const real low = is_zero ? INFINITY : scale, high = is_zero ? 0 : scale;
        smallest = low < smallest ? low : smallest;
        largest = high > largest ? high : largest;
    }
    return (scale_range){smallest, largest};
}

static double spread_of(scale_range range) {
    return range.largest / range.smallest;
}

/* How well the scales suit the matrix. */
typedef struct {
    double faintest; /* scaled entry of the diagonal, where most pivots lie, that is not 0 */
    double spread;   /* of the rows' scales, or of the columns' */
} scale_fit;

static scale_fit measure_fit(const scaling *s) {
    double faintest = 1;
#pragma omp simd reduction(min : faintest)
    for (int64_t k = 0; k < s->diagonal.rows; k++) {
        const real entry = largest_part(*at(s->diagonal, k, 0));
        const double scaled = entry * line_scale(s->columns, k) * line_scale(s->rows, k);
        const double counted = scaled + (entry > 0 ? 0 : 1);
        faintest = counted < faintest ? counted : faintest;
    }
    /* Where the faintest row meets the faintest column, a pivot would underflow. */
    const scale_range rows = range_of(s->rows), columns = range_of(s->columns);
    const double least_unit = rows.largest * REAL_MIN * columns.largest;
    return (scale_fit){least_unit > 1 / WORTH_RESCALING ? 0 : faintest,
                       fmax(spread_of(rows), spread_of(columns))};
}

/* One heavy row with a zero in it leaves the diagonal faint when the columns go first. This scales
 * the rows first, and goes back unless that is clearly better. */
static scale_fit try_rows_first(const scaling *s, scale_fit before) {
    const kernel_table *kernels = s->noise->kernels;
    kernels->start_lines(s->rows, largest_of(s->rows));
    s->passes->sweep_columns(s->passes->source, s->in_columns);
    kernels->start_lines(s->columns, s->in_columns);
    const scale_fit after = measure_fit(s);
    if (after.faintest > 4 * before.faintest)
        return after;
    kernels->start_lines(s->rows, s->in_rows);
    kernels->start_lines(s->columns, largest_of(s->columns));
    return before;
}

real TYPED(choose_scales)(noise_estimate *noise, const input_passes *passes, matrix diagonal,
                          bool tries_definite, matrix spare, evidence *seen) {
    const scaling s = {noise,    passes,          noise->rows.lines, noise->columns.lines,
                       diagonal, at(spare, 0, 0), at(spare, 0, 1)};
    const bool is_candidate =
        tries_definite && !noise->has_bounded_l && s.rows.rows == s.columns.rows;
    const real least_on_diagonal = is_candidate ? take_roots(&s) : -1;
    const bool definite = least_on_diagonal >= 0 && scale_columns_by_roots(&s);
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
    noise->has_bounded_l = noise->has_bounded_l && spread_of(range_of(s.rows)) < UNEVEN;
    if (noise->has_bounded_l) {
        noise->kernels->start_lines(s.rows, largest_of(s.rows));
        /* Rows can be lost in each other's rounding even so. */
        seen->is_graded = spread_of(range_of(s.rows)) >= 1 / UNIT_ROUNDOFF;
        TYPED(fill)(dense(s.in_rows, s.rows.rows, 1, false), 1);
        scale_rows(&s, largest_entry);
        return largest_entry;
    }
    /* Roots bring the diagonal to 1, unless the range of the scalars got in their way. */
    scale_fit fit = definite && least_on_diagonal >= REAL_MIN ? (scale_fit){1, 1} : measure_fit(&s);
    if (!definite && fit.faintest < WORTH_RESCALING)
        fit = try_rows_first(&s, fit);
    /* A graded matrix with zeros in it can defeat any such scales. Only that costs a pass. */
    seen->is_graded = !definite && fit.spread >= GRADED;
    seen->has_faint_entry =
        fit.faintest < FAINT || (seen->is_graded && passes->find_faint_entry(passes->source));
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
