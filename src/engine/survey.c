#include "engine/survey.h"

#include <stdatomic.h>

#include "base/finite.h"
#include "zero/near_symmetry.h"
#include "zero/scaling.h"

/* A row-major strip is read for its columns, then again from the cache for its rows. */
enum { STRIP_COLUMNS = 256, COLUMN_RUN = 32 };

typedef struct {
    const elimination *e;
    matrix a;
    bool scales_columns;
    _Atomic int64_t *next_column;
    scalar *in_columns;
    atomic_bool *found_faint;
} survey;

/* Leaves the largest entries of the rows in the part's two buffers: scaled, then as they are. */
static void sweep_part(const void *job, int64_t part, team solo) {
    (void)solo;
    const survey *s = job;
    const elimination *e = s->e;
    const matrix a = s->a, in_rows = buffer_pair(e, part);
    const int64_t share = divide_up(a.cols, buffer_pairs(e));
    const int64_t width = min64(share, a.row_major ? STRIP_COLUMNS : COLUMN_RUN), end = a.cols;
    TYPED(fill)(in_rows, 0);
    for (int64_t first = 0; (first = atomic_fetch_add(s->next_column, width)) < end;) {
        const matrix strip = column_range(a, first, min64(first + width, end));
        const matrix lines = row_range(e->noise.columns.lines, first, first + strip.cols);
        if (!a.row_major) {
            e->math.kernels->sweep(strip, lines, s->scales_columns, in_rows, (matrix){0});
            continue;
        }
        const matrix largest = column_range(lines, LINE_LARGEST, LINE_LARGEST + 1);
        TYPED(fill)(largest, 0);
        TYPED(largest_by_column)(e->math, strip, NULL, largest.data);
        if (s->scales_columns)
            e->math.kernels->start_lines(lines, largest.data);
        const scalar *scales = at(lines, 0, LINE_SCALE);
        TYPED(largest_by_column)(e->math, transposed(strip), scales, at(in_rows, 0, 0));
        TYPED(largest_by_column)(e->math, transposed(strip), NULL, at(in_rows, 0, 1));
    }
}

static void sweep(void *source, bool scale_columns, scalar *in_rows) {
    _Atomic int64_t next_column = 0;
    survey s = *(survey *)source;
    const elimination *e = s.e;
    const int64_t parts = buffer_pairs(e);
    s.scales_columns = scale_columns;
    s.next_column = &next_column;
    TYPED(share_out)(whole_team(e), parts, sweep_part, &s);
    scalar *targets[2] = {in_rows, at(e->noise.rows.lines, 0, LINE_LARGEST)};
    for (int k = 0; k < 2; k++) {
        const matrix of_parts =
            view(ORDLU_COL_MAJOR, e->rows, parts, at(e->buffers, 0, k), 2 * e->buffers.stride);
        TYPED(fill)(dense(targets[k], e->rows, 1, false), 0);
        e->math.kernels->largest_by_row(of_parts, NULL, targets[k]);
    }
}

static void sweep_some_columns(const void *job, int64_t part, team solo) {
    (void)solo;
    const survey *s = job;
    const span columns = part_of(s->a.cols, part, s->e->blocks.threads);
    const matrix strip = column_range(s->a, columns.first, columns.end);
    const scalar *scales = at(s->e->noise.rows.lines, 0, LINE_SCALE);
    TYPED(largest_by_column)(s->e->math, strip, scales, s->in_columns + columns.first);
}

static void sweep_columns(void *source, scalar *in_columns) {
    survey *s = source;
    s->in_columns = in_columns;
    TYPED(fill)(dense(in_columns, s->a.cols, 1, false), 0);
    TYPED(share_out)(whole_team(s->e), s->e->blocks.threads, sweep_some_columns, s);
}

static void look_for_faint_entry(const void *job, int64_t part, team solo) {
    (void)solo;
    const survey *s = job;
    const noise_estimate *noise = &s->e->noise;
    const span some = part_of(s->a.cols, part, s->e->blocks.threads);
    if (TYPED(holds_faint_entry)(column_range(s->a, some.first, some.end), noise->rows.lines,
                                 row_range(noise->columns.lines, some.first, some.end)))
        *s->found_faint = true;
}

static bool find_faint_entry(void *source) {
    survey s = *(survey *)source;
    atomic_bool found = false;
    s.found_faint = &found;
    TYPED(share_out)(whole_team(s.e), s.e->blocks.threads, look_for_faint_entry, &s);
    return found;
}

/* Most matrices that are not definite show it in their first stored line, which saves a sweep. */
static bool first_line_may_be_definite(matrix a, matrix diagonal) {
    const real first = REAL_MATH(sqrt)(real_part(*a.data));
    for (int64_t k = 1; k < diagonal.rows; k++)
        if (largest_part(a.data[k]) > 2 * first * REAL_MATH(sqrt)(real_part(*at(diagonal, k, 0))))
            return false;
    return true;
}

static bool is_nearly_hermitian(const elimination *e, matrix a) {
    const matrix x = column_range(e->spare, 0, 1), products = column_range(e->spare, 1, 3);
    for (int64_t k = 0; k < x.rows; k++)
        x.data[k] = TYPED(symmetry_probe)(e->noise.columns.lines, k);
    TYPED(fill)(products, 0);
    TYPED(update)(e->math, a, x, column_range(products, 0, 1));
    TYPED(update)(e->math, transposed(a), x, column_range(products, 1, 2));
    return TYPED(products_agree)(e->noise.rows.lines, at(products, 0, 0), at(products, 0, 1));
}

ordlu_status TYPED(survey)(elimination *e, matrix a) {
    const matrix diagonal = view(ORDLU_ROW_MAJOR, min64(a.rows, a.cols), 1, a.data, a.stride + 1);
    survey s = {.e = e, .a = a};
    const input_passes passes = {&s, sweep, sweep_columns, find_faint_entry};
    e->largest_input = TYPED(choose_scales)(
        &e->noise, &passes, diagonal, first_line_may_be_definite(a, diagonal), e->spare, &e->seen);
    if (!isfinite(e->largest_input)) {
        const ordlu_pivot bad = TYPED(find_not_finite)(a, false);
        return TYPED(fail_not_finite)("a", bad, *at(a, bad.row, bad.column));
    }
    if (e->test.kind == ORDLU_ZERO_RELATIVE && e->seen.may_be_definite && !e->seen.is_hermitian)
        e->seen.is_hermitian = is_nearly_hermitian(e, a);
    return ORDLU_OK;
}
