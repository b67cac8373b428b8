#include "band/diagonal.h"

#include "band/panel.h"
#include "zero/constants.h"

/* While the entries that a term changes fit the first-level cache, the narrow kernel beats panels.
 */
enum { LARGEST_NARROW_TERM = 28 * 1024 / sizeof(scalar) };

/* Up to this many entries, the columns that the next panel will reach are fetched ahead. */
enum { MOST_PREFETCHED = 64 * 1024 / sizeof(scalar) };

/* In units of noise. The kernels leave weaker pivots to a panel, which asks the zero test. */
static const double SURE_STRENGTH = 2 * DROP_OVER_NOISE;

static void advance(band_elimination *b, int64_t count) {
    b->row += count;
    b->column += count;
    b->terms += count;
}

static bool trusts_strength(const band_elimination *b) {
    return TYPED(keeps_pivots)(&b->test, SURE_STRENGTH);
}

static run_watch start_watch(const band_elimination *b) {
    const double least = SURE_STRENGTH * UNIT_ROUNDOFF;
    return (run_watch){b->hermitian, b->terms, (real)(least * least), INFINITY};
}

static void note_run(band_elimination *b, const run_watch *run) {
    b->seen.may_be_definite &= b->row == b->column;
    note_strength(&b->seen, sqrt((double)run->weakest) / UNIT_ROUNDOFF);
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
    slim_watch watch = {.run = start_watch(b),
                        .scales = {at(b->rows.scales, b->row, LINE_SCALE),
                                   at(b->columns.scales, b->column, LINE_SCALE)}};
    exchange_lines(b, a, &watch, false);
    const int64_t done = b->kernels->watch_slim(a, steps, &watch);
    if (done == 0)
        return;
    advance(b, done);
    exchange_lines(b, a, &watch, true);
    note_run(b, &watch.run);
    b->growth = fmax(b->growth, (double)watch.largest_term / b->largest_input);
    b->grown.at_end = larger_or_nan(b->grown.at_end, watch.largest_scaled);
}

static bool suits_slim(const band_elimination *b, band a) {
    return is_slim(a) && !ordlu_tuning.panel_width &&
           (!b->watched || (b->kernels->watch_slim && trusts_strength(b)));
}

static bool suits_narrow(const band_elimination *b, band a) {
    return max64(a.below, a.above) <= NARROW_WIDTH && a.below * a.above <= LARGEST_NARROW_TERM &&
           !ordlu_tuning.panel_width && trusts_strength(b);
}

/* Returns how many pivots it took. */
static int64_t take_narrow(band_elimination *b, band a, int64_t steps) {
    if (!b->watched)
        return b->kernels->factor_narrow(a, steps, NULL);
    steps = min64(steps, NARROW_RUN);
    narrow_watch watch = {start_watch(b), {b->noise.rows, b->noise.columns}};
    watch.sides[0].lines =
        TYPED(live_lines)(b, &b->rows, b->row, b->row + min64(steps + a.below, a.rows));
    watch.sides[1].lines =
        TYPED(live_lines)(b, &b->columns, b->column, b->column + min64(steps + a.above, a.cols));
    const int64_t done = b->kernels->factor_narrow(a, steps, &watch);
    if (done > 0) {
        note_run(b, &watch.run);
        TYPED(note_diagonal_terms)(b, done);
    }
    return done;
}

static int64_t take_panel(band_elimination *b, band a, int64_t steps) {
    if ((a.below + a.above) * b->panel_width <= MOST_PREFETCHED)
        prefetch_band_columns(a, b->panel_width + a.above, b->panel_width);
    return TYPED(eliminate_band_panel)(b, a, min64(b->panel_width, steps));
}

/* `a` is column-major, and starts at the next pivot. Returns whether it took all the steps. */
static bool follow_in_place(band_elimination *b, band a, int64_t steps) {
    const bool is_narrow = suits_narrow(b, a);
    for (int64_t k = 0; k < steps;) {
        const band rest = trailing_band(a, k, k);
        int64_t count = is_narrow ? take_narrow(b, rest, steps - k) : 0;
        if (count == 0)
            count = take_panel(b, rest, steps - k);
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
