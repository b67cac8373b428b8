#include "engine/scaling.h"

/* In a positive semidefinite matrix, |a(i, j)| <= root(i) root(j). This allows for rounding. */
static const real DEFINITE_SLACK = (real)1.0625;

/* A scaled entry below this has lost two thirds of its digits to the scales. */
static const double FAINT = IS_DOUBLE ? 2e-11 : 1.5e-5;

/* Scales that differ by more than this make a matrix graded, and an entry below this is hidden. */
static const double GRADED = 1e5, HIDDEN = IS_DOUBLE ? 1e-10 : 1e-6;

static real root_of(const scaling *s, int64_t k) {
    return REAL_MATH(sqrt)(real_part(*at(s->diagonal, k, 0)));
}

scaling TYPED(first_scaling)(const elimination *e, matrix diagonal) {
    bool definite = e->rows == e->cols;
    for (int64_t k = 0; definite && k < diagonal.rows; k++)
        definite = real_part(*at(diagonal, k, 0)) >= 0;
    return (scaling){definite ? BY_DIAGONAL_ROOTS : COLUMNS_FIRST, diagonal, 0};
}

void TYPED(scale_column)(const elimination *e, const scaling *s, int64_t column, real largest) {
    if (s->round == BY_DIAGONAL_ROOTS)
        largest = root_of(s, column);
    TYPED(start_line)(e->noise.columns, column, s->round == ROWS_ALONE ? 1 : largest);
}

static bool roots_bound_rows(const scaling *s, const scalar *largest_in_rows) {
    for (int64_t i = 0; i < s->diagonal.rows; i++)
        if (!(largest_part(largest_in_rows[i]) <= DEFINITE_SLACK * root_of(s, i)))
            return false;
    return true;
}

typedef struct {
    double smallest, largest;
} scale_range;

/* Of the lines that are not zero. */
static scale_range range_of(matrix lines) {
    scale_range range = {INFINITY, 0};
    for (int64_t k = 0; k < lines.rows; k++) {
        const double scale = line_scale(lines, k);
        if (!is_zero_line(lines, k)) {
            range.smallest = scale < range.smallest ? scale : range.smallest;
            range.largest = scale > range.largest ? scale : range.largest;
        }
    }
    return range;
}

/* Returns the faintest scaled entry that is known: on the diagonal, or the largest of its row. */
static double start_rows(const elimination *e, const scaling *s, const scalar *largest_in_rows) {
    const matrix rows = e->noise.rows, columns = e->noise.columns;
    /* No row's unit falls below the normal range, where rounding errors stop shrinking. */
    const real column_unit = s->round == BY_DIAGONAL_ROOTS ? REAL_MATH(sqrt)(e->largest_input)
                             : s->round == ROWS_ALONE || s->round == COLUMNS_AFTER_ROWS
                                 ? 1
                                 : e->largest_input;
    const real least = REAL_MIN / REAL_MATH(fmax)(REAL_MIN, REAL_MATH(fmin)(column_unit, 1));
    double faintest = 1;
    for (int64_t i = 0; i < e->rows; i++) {
        const real largest = largest_part(largest_in_rows[i]);
        TYPED(start_line)(rows, i, largest > least || largest == 0 ? largest : least);
        const real diagonal = i < e->cols ? largest_part(*at(s->diagonal, i, 0)) : 0;
        const double entry = diagonal > 0 ? diagonal * line_scale(columns, i) : largest;
        if (largest > 0 && entry * line_scale(rows, i) < faintest)
            faintest = entry * line_scale(rows, i);
    }
    /* Where the faintest row meets the faintest column, a pivot would underflow. */
    return range_of(rows).largest * REAL_MIN * range_of(columns).largest > 1 / FAINT ? 0 : faintest;
}

bool TYPED(scale_rows)(elimination *e, scaling *s, const scalar *largest_in_rows) {
    const scaling_round round = s->round;
    if (round == BY_DIAGONAL_ROOTS && !roots_bound_rows(s, largest_in_rows)) {
        s->round = COLUMNS_FIRST;
        return false;
    }
    const double faintest = start_rows(e, s, largest_in_rows);
    e->test.may_be_definite = round == BY_DIAGONAL_ROOTS;
    e->test.faintest_input = faintest * faintest;
    if (round == COLUMNS_FIRST)
        s->faintest_by_columns = faintest;
    const bool goes_on = (round == COLUMNS_FIRST && faintest < FAINT) || round == ROWS_ALONE ||
                         (round == COLUMNS_AFTER_ROWS && !(faintest > 4 * s->faintest_by_columns));
    s->round += goes_on;
    return !goes_on;
}

static bool is_graded(matrix lines) {
    const scale_range range = range_of(lines);
    return range.largest / range.smallest >= GRADED;
}

bool TYPED(scales_hide_entry)(const elimination *e, matrix a, matrix rows, matrix columns) {
    if (e->test.kind != ORDLU_ZERO_AUTO || e->test.may_be_definite ||
        !(is_graded(e->noise.rows) || is_graded(e->noise.columns)))
        return false;
    const matrix stored = as_stored(a), along = a.row_major ? columns : rows;
    for (int64_t j = 0; j < stored.cols; j++) {
        const double least = HIDDEN / line_scale(a.row_major ? rows : columns, j);
        for (int64_t i = 0; i < stored.rows; i++) {
            const real size = largest_part(stored.data[i + j * stored.stride]);
            if (size > 0 && size * line_scale(along, i) < least)
                return true;
        }
    }
    return false;
}
