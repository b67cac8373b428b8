#include "engine/tiles.h"

#include <math.h>

#include "base/index.h"
#include "platform/vendor.h"

/* Up to so many threads get the largest tiles. More get about this many each in a step. */
enum { FEW_THREADS = 2 };
static const double TILES_PER_THREAD = 2, TILES_AFTER_SEARCH = 6;

/* Where only the stored columns may follow the threads, tiles are short and wide instead, which
 * packs about as little. A matrix up to this order keeps its usual tiles. */
enum { LARGEST_USUAL_ORDER = 1200, WIDE_TILE = 3072 };

static int64_t short_tile(int64_t order_left) {
    return order_left > 6000 ? 1024 : order_left > 2000 ? 512 : order_left > 800 ? 384 : 288;
}

typedef struct {
    int64_t side;       /* about the longest tile */
    bool sets_apart;    /* the lines of the next PIVOT get tiles of their own */
    int64_t side_ahead; /* of those, unless 0 */
    bool hurries;       /* their tiles are urgent */
} axis_plan;

static int64_t length_of(span lines) {
    return lines.end - lines.first;
}

/* Appends up to `most` even tiles of whole cells, but for a remainder in the last. */
static void cut_evenly(cuts *c, int64_t end, int64_t side, int64_t cell, int most) {
    const int64_t first = c->at[c->count], cells = max64(1, (end - first) / cell);
    const int64_t tiles = max64(1, min64(min64(cells, most), divide_up(end - first, side)));
    for (int64_t t = 1; t < tiles; t++) {
        const int64_t nearest = ((end - first) * t / tiles + cell / 2) / cell;
        c->at[++c->count] = first + min64(nearest, cells - (tiles - t)) * cell;
    }
    c->at[++c->count] = end;
}

static void cut_axis(cuts *c, step_lines lines, axis_plan plan, int64_t cell) {
    enum { MOST_AHEAD = 4 };
    const span all = lines.updated;
    const int64_t ahead_end = all.first + round_up(lines.ahead, cell);
    c->at[0] = lines.first;
    c->at[1] = all.first;
    c->count = c->urgent = 1;
    if (plan.sets_apart && lines.ahead > 0 && ahead_end + cell <= all.end)
        cut_evenly(c, ahead_end, plan.side_ahead ? plan.side_ahead : plan.side, cell, MOST_AHEAD);
    cut_evenly(c, all.end, plan.side, cell, MAX_TILES - c->count);
    while (plan.hurries && c->urgent < c->count && c->at[c->urgent] < ahead_end)
        c->urgent++;
}

static int64_t clamped(double side, int64_t least, int64_t most) {
    return min64(max64((int64_t)side, least), most);
}

void ordlu_cut_tiles(const blocking *b, const step_shape *shape, tiling *cut) {
    const int64_t height = length_of(shape->rows.updated),
                  width = length_of(shape->columns.updated);
    int threads = b->has_tasks ? b->useful_threads : 1;
    int64_t least = b->cell;
    bool fixes_stored_rows = false;
    if (threads > 1 && b->cell > 1) {
        /* A triangle's rows start wherever its columns are cut. */
        const bool may_cut = ordlu_blas_vendor()->keeps_bits_when_cut && !shape->has_holes &&
                             (shape->is_real_double || !shape->mirrored);
        const bool follows = may_cut || !ordlu_wants_same_bits();
        threads = follows ? b->threads : (int)min64(threads, ordlu_processor_count());
        least *= follows ? 1 : 2; /* one thread may have to run them all */
        fixes_stored_rows = follows && !shape->is_real_double && ordlu_wants_same_bits();
    }

    const bool is_many = threads > FEW_THREADS;
    axis_plan rows = {b->tile_rows, is_many, 0, is_many},
              columns = {b->tile_columns, threads > 1, 0, true};
    axis_plan *first = shape->row_major && fixes_stored_rows ? &rows : &columns;
    axis_plan *second = first == &rows ? &columns : &rows;
    if (fixes_stored_rows) {
        second->sets_apart = second == &columns;
        if (b->order > LARGEST_USUAL_ORDER) {
            second->side = short_tile(min64(height, width));
            first->side = WIDE_TILE;
        }
    }
    if (is_many && b->cell > 1) {
        const int64_t with_panel = shape->columns.updated.end - shape->columns.first;
        const double area =
            (double)height * (double)with_panel / (shape->mirrored ? 2 : 1) /
            ((shape->was_searched ? TILES_AFTER_SEARCH : TILES_PER_THREAD) * threads);
        first->side_ahead = least;
        if (fixes_stored_rows) {
            first->side = clamped(area / (double)second->side, least, first->side);
        } else {
            first->side = clamped(fmin(sqrt(area), (double)width), least, first->side);
            second->side = clamped(area / (double)first->side, least, second->side);
            second->side_ahead = least;
        }
    }
    cut_axis(&cut->rows, shape->rows, rows, b->cell);
    cut_axis(&cut->columns, shape->columns, columns, b->cell);
}
