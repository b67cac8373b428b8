#include "engine/survey.h"

#include "base/finite.h"
#include "engine/scaling.h"

/* A column-major strip is read for its columns, then again from the cache for its rows. */
enum { STRIP_COLUMNS = 8, ROW_MAJOR_STRIP_COLUMNS = 256 };

typedef struct {
    const elimination *e;
    matrix a;
    scaling scales;
} survey;

static void survey_strips(const void *job, int64_t lane, team solo) {
    (void)solo;
    const survey *s = job;
    const elimination *e = s->e;
    const int lanes = buffer_lanes(e);
    const matrix a = s->a, largest_in_rows = column_range(e->buffers, lane, lane + 1);
    const int64_t width = a.row_major ? ROW_MAJOR_STRIP_COLUMNS : STRIP_COLUMNS;
    const int64_t end = a.cols * (lane + 1) / lanes;
    TYPED(fill)(largest_in_rows, 0);
    for (int64_t first = a.cols * lane / lanes; first < end; first += width) {
        const matrix strip = column_range(a, first, min64(first + width, end));
        scalar largest[ROW_MAJOR_STRIP_COLUMNS];
        for (int64_t j = 0; j < strip.cols; j++)
            largest[j] = 0;
        TYPED(largest_by_column)(e->math, strip, row_weights(&s->scales, e->noise.rows), largest);
        for (int64_t j = 0; j < strip.cols; j++) {
            TYPED(scale_column)(e, &s->scales, first + j, largest_part(largest[j]));
            if (s->scales.round <= COLUMNS_FIRST)
                e->largest_in_columns[first + j] = largest[j];
        }
        const scalar *scales = at(e->noise.columns, first, NOISE_SCALE);
        TYPED(largest_by_column)(e->math, transposed(strip), scales, largest_in_rows.data);
    }
}

static ordlu_status find_largest_input(elimination *e, matrix a) {
    e->largest_input = 0;
    for (int64_t j = 0; j < a.cols; j++) {
        const real largest = largest_part(e->largest_in_columns[j]);
        if (!isfinite(largest)) {
            const ordlu_pivot bad = TYPED(find_not_finite)(a, false);
            return TYPED(fail_not_finite)("a", bad, *at(a, bad.row, bad.column));
        }
        if (largest > e->largest_input)
            e->largest_input = largest;
    }
    return ORDLU_OK;
}

/* Most matrices that are not definite show it in their first stored line, which saves a round. */
static bool first_line_may_be_definite(matrix a, matrix diagonal) {
    const real first = REAL_MATH(sqrt)(real_part(*a.data));
    for (int64_t k = 1; k < diagonal.rows; k++)
        if (largest_part(a.data[k]) > 2 * first * REAL_MATH(sqrt)(real_part(*at(diagonal, k, 0))))
            return false;
    return true;
}

ordlu_status TYPED(survey)(elimination *e, matrix a) {
    const matrix diagonal = view(ORDLU_ROW_MAJOR, min64(a.rows, a.cols), 1, a.data, a.stride + 1);
    const int lanes = buffer_lanes(e);
    survey s = {e, a, TYPED(first_scaling)(e, diagonal)};
    if (s.scales.round == BY_DIAGONAL_ROOTS && !first_line_may_be_definite(a, diagonal))
        s.scales.round = COLUMNS_FIRST;
    do {
        TYPED(share_out)(buffer_team(e), lanes, survey_strips, &s);
        const ordlu_status status =
            s.scales.round <= COLUMNS_FIRST ? find_largest_input(e, a) : ORDLU_OK;
        if (status != ORDLU_OK)
            return status;
        const matrix other_lanes = transposed(column_range(e->buffers, 1, lanes));
        TYPED(largest_by_column)(e->math, other_lanes, NULL, e->buffers.data);
    } while (!TYPED(scale_rows)(e, &s.scales, e->buffers.data));
    if (TYPED(scales_hide_entry)(e, a, e->noise.rows, e->noise.columns))
        e->test.faintest_input = 0;
    return ORDLU_OK;
}
