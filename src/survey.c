#include "survey.h"

#include "error.h"
#include "lanes.h"

/* A column-major strip is read for its columns, then again from the cache for its rows. */
enum { STRIP_COLUMNS = 8, ROW_MAJOR_STRIP_COLUMNS = 256 };

/* In a positive semidefinite matrix, |a(i, j)| <= root(i) root(j). This allows for rounding. */
static const real DEFINITE_SLACK = (real)1.0625;

typedef struct {
    const elimination *e;
    matrix a, diagonal;
} survey;

static real root_of(matrix diagonal, int64_t k) {
    return REAL_MATH(sqrt)(real_part(*at(diagonal, k, 0)));
}

void TYPED(guess_definite)(elimination *e, matrix diagonal) {
    bool definite = e->rows == e->cols;
    for (int64_t k = 0; definite && k < diagonal.rows; k++)
        definite = real_part(*at(diagonal, k, 0)) >= 0;
    e->test.may_be_definite = definite;
}

void TYPED(scale_column)(const elimination *e, matrix diagonal, int64_t column, real largest) {
    const bool by_root = e->test.may_be_definite;
    TYPED(start_line)(e->noise.columns, column, by_root ? root_of(diagonal, column) : largest);
}

bool TYPED(scale_rows)(elimination *e, matrix diagonal, const scalar *largest_in_rows) {
    for (int64_t i = 0; e->test.may_be_definite && i < e->rows; i++) {
        if (!(largest_part(largest_in_rows[i]) <= DEFINITE_SLACK * root_of(diagonal, i))) {
            e->test.may_be_definite = false;
            return false;
        }
    }
    /* No row's unit falls below the normal range, where rounding errors stop shrinking. */
    const real column_unit =
        e->test.may_be_definite ? REAL_MATH(sqrt)(e->largest_input) : e->largest_input;
    const real least = REAL_MIN / (column_unit > 1          ? 1
                                   : column_unit > REAL_MIN ? column_unit
                                                            : REAL_MIN);
    for (int64_t i = 0; i < e->rows; i++) {
        const real largest = largest_part(largest_in_rows[i]);
        TYPED(start_line)(e->noise.rows, i, largest > least || largest == 0 ? largest : least);
    }
    for (int64_t k = 0; k < diagonal.rows; k++)
        TYPED(note_diagonal)(&e->test, &e->noise, k, *at(diagonal, k, 0));
    return true;
}

/* Until the rows are scaled, a column's line holds its largest entry here. */
static scalar *largest_in_columns(const elimination *e) {
    return at(e->noise.columns, 0, NOISE_UNCANCELLED);
}

static void survey_strips(void *context, int lane, int lanes) {
    const survey *s = context;
    const elimination *e = s->e;
    const matrix a = s->a, largest_in_rows = column_range(e->buffers, lane, lane + 1);
    const int64_t width = a.row_major ? ROW_MAJOR_STRIP_COLUMNS : STRIP_COLUMNS;
    const int64_t end = a.cols * (lane + 1) / lanes;
    TYPED(fill)(largest_in_rows, 0);
    for (int64_t first = a.cols * lane / lanes; first < end; first += width) {
        const matrix strip = column_range(a, first, min64(first + width, end));
        scalar largest[ROW_MAJOR_STRIP_COLUMNS];
        for (int64_t j = 0; j < strip.cols; j++)
            largest[j] = 0;
        TYPED(largest_by_column)(e->math, strip, NULL, largest);
        for (int64_t j = 0; j < strip.cols; j++) {
            TYPED(scale_column)(e, s->diagonal, first + j, largest_part(largest[j]));
            largest_in_columns(e)[first + j] = largest[j];
        }
        const scalar *scales = at(e->noise.columns, first, NOISE_SCALE);
        TYPED(largest_by_column)(e->math, transposed(strip), scales, largest_in_rows.data);
    }
}

static ordlu_status find_largest_input(elimination *e, matrix a) {
    e->largest_input = 0;
    for (int64_t j = 0; j < a.cols; j++) {
        const real largest = largest_part(largest_in_columns(e)[j]);
        for (int64_t i = 0; !isfinite(largest) && i < a.rows; i++)
            if (!is_finite(*at(a, i, j)))
                return ordlu_fail_not_finite("a", i, j, isnan(largest_part(*at(a, i, j))));
        if (largest > e->largest_input)
            e->largest_input = largest;
        largest_in_columns(e)[j] = 0;
    }
    return ORDLU_OK;
}

/* Most wrong guesses show in the first stored line, which saves a second pass. */
static bool first_line_may_be_definite(matrix a, matrix diagonal) {
    for (int64_t k = 1; k < diagonal.rows; k++)
        if (largest_part(a.data[k]) > 2 * root_of(diagonal, 0) * root_of(diagonal, k))
            return false;
    return true;
}

ordlu_status TYPED(survey)(elimination *e, matrix a) {
    const matrix diagonal = view(ORDLU_ROW_MAJOR, min64(a.rows, a.cols), 1, a.data, a.stride + 1);
    const int lanes = buffer_lanes(e);
    TYPED(guess_definite)(e, diagonal);
    e->test.may_be_definite = e->test.may_be_definite && first_line_may_be_definite(a, diagonal);
    do {
        ordlu_run_lanes(survey_strips, &(survey){e, a, diagonal}, lanes);
        const ordlu_status status = find_largest_input(e, a);
        if (status != ORDLU_OK)
            return status;
        const matrix other_lanes = transposed(column_range(e->buffers, 1, lanes));
        TYPED(largest_by_column)(e->math, other_lanes, NULL, e->buffers.data);
    } while (!TYPED(scale_rows)(e, diagonal, e->buffers.data));
    return ORDLU_OK;
}
