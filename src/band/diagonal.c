#include "band/diagonal.h"

#include "band/panel.h"

/* Up to this many entries in a term, one column at a time beats panels. */
enum { LARGEST_NARROW_TERM = 16 * 16 };

static void advance(band_elimination *b, int64_t count) {
    b->row += count;
    b->column += count;
    b->terms += count;
}

/* `a` is column-major, and starts at the next pivot. Returns whether it took all the steps. */
static bool follow_in_place(band_elimination *b, band a, int64_t steps) {
    if (!b->watched && a.below * a.above <= LARGEST_NARROW_TERM && !ordlu_tuning.panel_width) {
        const int64_t done = b->kernels->factor_narrow(a, steps);
        advance(b, done);
        return done == steps;
    }
    for (int64_t k = 0; k < steps;) {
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
        const band a = trailing_band(b->a, b->row, b->column);
        const int64_t left = end - b->column;
        if (!is_ordinary(*a.data))
            return;
        if (!(a.down == 1 ? follow_in_place(b, a, left)
                          : follow_on_stage(b, a, min64(stage_steps, left))))
            return;
        stage_steps = min64(4 * stage_steps, b->stage_steps);
    }
}
