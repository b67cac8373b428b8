#include "band/diagonal.h"

#include "band/panel.h"
#include "zero/constants.h"

/* Up to this many entries in a term, one column at a time beats panels. */
enum { LARGEST_NARROW_TERM = 16 * 16 };

/* Up to this size, the columns that the next panel will reach are fetched ahead. */
enum { MOST_PREFETCHED_BYTES = 64 * 1024 };

/* In units of noise. The slim kernel leaves weaker pivots to a panel, which asks the zero test. */
static const double SURE_STRENGTH = 2 * DROP_OVER_NOISE;

static void advance(band_elimination *b, int64_t count) {
    b->row += count;
    b->column += count;
    b->terms += count;
}

/* Copies the noise that earlier terms have left on the next lines into the watch, or back. */
static void exchange_lines(band_elimination *b, band a, slim_watch *watch, bool back) {
    const matrix live[2] = {TYPED(live_lines)(b, &b->rows, b->row, b->row + a.below),
                            TYPED(live_lines)(b, &b->columns, b->column, b->column + a.above)};
    for (int side = 0; side < 2; side++)
        for (int field = LINE_SIZE; field < NOISE_FIELDS; field++)
            for (int64_t k = 0; k < live[side].rows && field != LINE_DEFERRED; k++) {
                scalar *own = &watch->lines[side][field][k], *kept = at(live[side], k, field);
                *(back ? kept : own) = *(back ? own : kept);
            }
}

static void follow_slim(band_elimination *b, band a, int64_t steps) {
    if (!b->watched) {
        advance(b, b->kernels->factor_slim(a, steps));
        return;
    }
    slim_watch watch = {.hermitian = b->hermitian,
                        .first_term = b->terms,
                        .scales = {at(b->rows.scales, b->row, LINE_SCALE),
                                   at(b->columns.scales, b->column, LINE_SCALE)},
                        .weakest = (real)pow(SURE_STRENGTH * UNIT_ROUNDOFF, 2)};
    exchange_lines(b, a, &watch, false);
    const int64_t done = b->kernels->watch_slim(a, steps, &watch);
    if (done == 0)
        return;
    advance(b, done);
    exchange_lines(b, a, &watch, true);
    b->seen.may_be_definite &= b->row == b->column;
    note_strength(&b->seen, sqrt(watch.weakest) / UNIT_ROUNDOFF);
    b->growth = fmax(b->growth, (double)watch.largest_term / b->largest_input);
    b->grown.at_end = larger_or_nan(b->grown.at_end, watch.largest_scaled);
}

static bool suits_slim(const band_elimination *b, band a) {
    return is_slim(a) && !ordlu_tuning.panel_width &&
           (!b->watched ||
            (b->kernels->watch_slim && TYPED(keeps_pivots)(&b->test, SURE_STRENGTH)));
}

/* A panel enters its new columns a few entries at a time, which the processor cannot foresee. */
static void prefetch_columns(band a, int64_t first, int64_t count) {
    const int64_t bytes = count * (a.right + 1) * (int64_t)sizeof(scalar);
    if (bytes > MOST_PREFETCHED_BYTES || first + count + a.below >= min64(a.rows, a.cols))
        return;
    const char *start = (const char *)band_at(a, first - a.above, first);
    for (int64_t offset = 0; offset < bytes; offset += CACHE_LINE)
        __builtin_prefetch(start + offset, 0, 2);
}

/* `a` is column-major, and starts at the next pivot. Returns whether it took all the steps. */
static bool follow_in_place(band_elimination *b, band a, int64_t steps) {
    if (!b->watched && a.below * a.above <= LARGEST_NARROW_TERM && !ordlu_tuning.panel_width) {
        const int64_t done = b->kernels->factor_narrow(a, steps);
        advance(b, done);
        return done == steps;
    }
    for (int64_t k = 0; k < steps;) {
        prefetch_columns(a, k + b->panel_width + a.above, b->panel_width);
        const int64_t count = TYPED(eliminate_band_panel)(b, trailing_band(a, k, k),
                                                          min64(b->panel_width, steps - k));
        advance(b, count);
        if (count == 0 || b->overflowed)
            return false;
        k += count;
    }
    return true;
}

/* A row-major band has no contiguous row or column, so its steps are taken on a copy. */
static bool follow_on_stage(band_elimination *b, band a, int64_t steps) {
    const band part = leading_band(a, steps + a.below, steps + a.above);
    const band copy = band_view(false, part.rows, part.cols, part.below, part.above, b->stage,
                                part.below + part.above + 1);
    TYPED(copy_band)(part, copy);
    const bool took_all = follow_in_place(b, copy, steps);
    TYPED(copy_band)(copy, part);
    return took_all;
}

void TYPED(follow_diagonal)(band_elimination *b, int64_t steps) {
    /* The copies grow with the run, so that a short one does not pay for a long one. */
    int64_t stage_steps = b->panel_width;
    for (const int64_t end = b->column + steps; b->column < end;) {
        band a = trailing_band(b->a, b->row, b->column);
        const bool slim = suits_slim(b, a);
        if (slim) {
            follow_slim(b, a, end - b->column);
            if (b->column == end)
                return;
            a = trailing_band(b->a, b->row, b->column);
        }
        const int64_t left = slim ? min64(end - b->column, b->panel_width) : end - b->column;
        if (!is_ordinary(*a.data) ||
            !(a.down == 1 ? follow_in_place(b, a, left)
                          : follow_on_stage(b, a, min64(stage_steps, left))))
            return;
        stage_steps = min64(4 * stage_steps, b->stage_steps);
    }
}
