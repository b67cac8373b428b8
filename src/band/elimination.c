#include "band/elimination.h"

#include <string.h>

#include "platform/threads.h"

/* A panel's triangles outside the band are wasted work, so it is a small part of the width. */
static int64_t panel_width_for(int64_t width) {
    return width < 48     ? 8
           : width < 112  ? 16
           : width < 192  ? 24
           : width < 384  ? 32
           : width < 1024 ? 64
                          : 96;
}

/* Waking the threads twice for each panel pays from this many multiplications in it. */
static const double THREADED_PANEL = 8e5;

enum { LEAST_WINDOW_STEPS = 16, MOST_WINDOW_STEPS = 96, LEAST_STAGE_STEPS = 256 };

/* The live lines move to the start of their table no more often than this. */
enum { SPARE_LINES = 256 };

enum { LARGEST_ORDER_WITHOUT_BUFFER = 128 };

void TYPED(plan_band)(band_elimination *b, band a, const ordlu_options *options) {
    *b = (band_elimination){.a = reached_band(a),
                            .math = {.kernels = TYPED(active_kernels)()},
                            .kernels = ACTIVE_TABLE(band_kernels),
                            .test = {.kind = ORDLU_ZERO_STRICT},
                            .seen = no_evidence(),
                            .watched = options != NULL};
    b->noise.kernels = b->math.kernels;
    const int64_t width = (a.below + a.above) / 2, forced = ordlu_tuning.panel_width;
    b->panel_width = forced ? forced : panel_width_for(min64(a.below, a.above));
    b->window_steps =
        forced ? forced : min64(max64(width / 16 * 16, LEAST_WINDOW_STEPS), MOST_WINDOW_STEPS);
    b->stage_steps = round_up(max64(4 * width, forced ? 1 : LEAST_STAGE_STEPS), b->panel_width);
    const double work = (double)a.below * (double)a.above * (double)b->panel_width * PARTS * PARTS;
    b->threads = forced || work >= THREADED_PANEL ? ordlu_thread_count() : 1;

    const int64_t order = 1 + b->window_steps + a.below + a.above;
    b->window_plan = TYPED(plan_elimination)(min64(order, b->a.rows), min64(order, b->a.cols));
    b->window_plan.blocks.threads = (int)min64(b->window_plan.blocks.threads, b->threads);
    /* A second panel would take the number of a pivot's row for a position, which it is not here.
     */
    b->window_steps = min64(b->window_steps, ordlu_panel_width(&b->window_plan.blocks, 0));
    if (options) {
        TYPED(follow_options)(&b->window_plan, options);
        b->test = b->window_plan.test;
    }
}

void TYPED(carve_window)(const band_elimination *b, band_window *w, arena *from, int64_t rows,
                         int64_t cols) {
    w->e = b->window_plan;
    w->e.rows = rows;
    w->e.cols = cols;
    TYPED(carve_elimination)(&w->e, from);
    w->a = carve_matrix(from, rows, cols);
    w->rows = carve(from, rows, sizeof *w->rows);
    w->order = carve(from, rows, sizeof *w->order);
}

static size_t window_bytes(const band_elimination *b) {
    band_window largest;
    arena measured = {NULL, 0};
    TYPED(carve_window)(b, &largest, &measured, b->window_plan.rows, b->window_plan.cols);
    return bytes_needed(&measured);
}

static void carve_lines(band_lines *lines, arena *from, int64_t count, int64_t most_live) {
    lines->scales = carve_matrix(from, count, LINE_SIZE);
    lines->live = carve_matrix(from, min64(count, 2 * most_live + SPARE_LINES), NOISE_FIELDS);
}

void TYPED(carve_band)(band_elimination *b, arena *from) {
    const band a = b->a;
    const int64_t width = b->panel_width, diagonals = a.below + a.above + 1;
    /* Along another diagonal than the main one, L or U can take the band's whole width. */
    b->lower = carve_matrix(from, min64(width + diagonals, a.rows), width);
    b->upper = carve_matrix(from, width, min64(diagonals, a.cols));
    if (a.down != 1)
        b->stage =
            carve(from, diagonals * min64(b->stage_steps + diagonals, a.cols), sizeof(scalar));
    b->deferred = carve(from, b->window_plan.rows, sizeof *b->deferred);
    b->window_memory = carve(from, 1, window_bytes(b));
    if (!b->watched)
        return;
    carve_lines(&b->rows, from, a.rows, max64(width, b->window_steps) + diagonals);
    carve_lines(&b->columns, from, a.cols, max64(width, b->window_steps) + diagonals);
    b->saved_lines = carve_matrix(from, 2 * width, NOISE_FIELDS);
    TYPED(carve_noise)(&b->noise, from, max64(width, NARROW_RUN), max64(width, NARROW_RUN));
}

bool TYPED(band_calls_blas)(const band_elimination *b) {
    return max64(b->window_plan.rows, b->window_plan.cols) > LARGEST_ORDER_WITHOUT_BUFFER;
}

matrix TYPED(live_lines)(const band_elimination *b, band_lines *lines, int64_t first, int64_t end) {
    if (end - lines->first > lines->live.rows || first > lines->end) {
        const int64_t kept = max64(0, lines->end - first);
        for (int field = 0; field < NOISE_FIELDS && kept > 0; field++)
            memmove(at(lines->live, 0, field), at(lines->live, first - lines->first, field),
                    (size_t)kept * sizeof(scalar));
        lines->first = first;
        lines->end = first + kept;
    }
    if (end > lines->end) {
        const int64_t last =
            min64(min64(end + SPARE_LINES, lines->first + lines->live.rows), lines->scales.rows);
        const matrix scales = row_range(lines->scales, lines->end, last);
        const matrix fresh = row_range(lines->live, lines->end - lines->first, last - lines->first);
        b->math.kernels->start_lines(fresh, scales.data);
        TYPED(copy)(scales, column_range(fresh, 0, LINE_SIZE));
        lines->end = last;
    }
    return row_range(lines->live, first - lines->first, end - lines->first);
}

int64_t TYPED(note_band_terms)(band_elimination *b, const noise_estimate *noise, int64_t count) {
    double growth = 0;
    const int64_t finite = TYPED(measure_growth)(noise, count, b->largest_input, &growth);
    b->growth = growth > b->growth ? growth : b->growth;
    b->grown.at_end = larger_or_nan(b->grown.at_end, TYPED(scaled_growth)(noise, count));
    b->overflowed = finite < count;
    return finite;
}

void TYPED(note_diagonal_terms)(band_elimination *b, int64_t count) {
    const int64_t finite = TYPED(note_band_terms)(b, &b->noise, count);
    b->overflow = (ordlu_pivot){b->row + finite, b->column + finite};
}
