#include "survey.h"

#include "error.h"
#include "lanes.h"

/* A column-major strip is read for its columns, then again from the cache for its rows. */
enum { STRIP_COLUMNS = 8, ROW_MAJOR_STRIP_COLUMNS = 256 };

typedef struct {
    const elimination *e;
    matrix a;
} survey;

/* Until the survey ends, a column's line holds its largest entry here. */
static scalar *largest_in_columns(const elimination *e) {
    return at(e->noise.columns, 0, NOISE_UNCANCELLED);
}

static void survey_strips(void *context, int lane, int lanes) {
    const elimination *e = ((const survey *)context)->e;
    const matrix a = ((const survey *)context)->a;
    const matrix largest_in_rows = column_range(e->buffers, lane, lane + 1);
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
            TYPED(start_line)(e->noise.columns, first + j, largest_part(largest[j]));
            largest_in_columns(e)[first + j] = largest[j];
        }
        TYPED(largest_by_column)
        (e->math, transposed(strip), at(e->noise.columns, first, NOISE_SCALE),
         largest_in_rows.data);
    }
}

void TYPED(start_rows)(const elimination *e, const scalar *largest_in_rows) {
    /* No row's unit falls below the normal range, where rounding errors stop shrinking. */
    const real least =
        e->largest_input > REAL_MIN ? REAL_MIN / (e->largest_input > 1 ? 1 : e->largest_input) : 1;
    for (int64_t i = 0; i < e->noise.rows.rows; i++) {
        const real largest = largest_part(largest_in_rows[i]);
        TYPED(start_line)(e->noise.rows, i, largest > least || largest == 0 ? largest : least);
    }
}

ordlu_status TYPED(survey)(elimination *e, matrix a) {
    const int lanes = buffer_lanes(e);
    ordlu_run_lanes(survey_strips, &(survey){e, a}, lanes);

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

    scalar *largest_in_rows = e->buffers.data;
    TYPED(largest_by_column)
    (e->math, transposed(column_range(e->buffers, 1, lanes)), NULL, largest_in_rows);
    TYPED(start_rows)(e, largest_in_rows);
    return ORDLU_OK;
}
