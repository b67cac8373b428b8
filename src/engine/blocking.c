#include "engine/blocking.h"

#include <limits.h>

#include "base/index.h"
#include "platform/threads.h"
#include "platform/tuning.h"

/* Waking a thread costs more than it saves unless it gets this many multiplications. */
static const double WORK_PER_THREAD = 4e6;

enum { CACHED_BYTES = 800 * 1024 };

/* A multiple of every register tile, ours and the BLAS's. Narrow panels get smaller cells. */
enum { CELL = 96, CELL_UNIT = 24 };

/* The rows of a strip that stays in the cache, in a real type. */
enum { STRIP_ROWS = 384 };

/* Trials need a copy of their columns, which must be a small part of the matrix. */
static int64_t trial_width(int64_t order) {
    return order >= 7000 ? MAX_PANEL_WIDTH : order >= 4500 ? 128 : order >= 512 ? NARROW_TRIAL : 0;
}

static blocking sized(int64_t panel_width, int64_t tile_rows, int64_t tile_columns, int64_t order) {
    return (blocking){.panel_width = panel_width,
                      .tile_rows = tile_rows,
                      .tile_columns = tile_columns,
                      .order = order};
}

static blocking default_blocking(int64_t rows, int64_t cols) {
    const int64_t order = min64(rows, cols);
    /* Each panel streams a tall matrix through the cache again, so it gets few. */
    const bool tall = rows >= 8 * cols;
    if (cols <= (tall ? MAX_PANEL_WIDTH : 128))
        return sized(max64(cols, 1), 1024, MAX_PANEL_WIDTH, 0);
    if (order <= 600 && !tall)
        return sized(72, 1024, cols <= 1024 ? 144 : 504, order);
    if (order <= 1200 && !tall)
        return sized(96, 1024, 192, order);
    if (order <= 3000)
        return sized(192, 1024, 384, tall ? 0 : order);
    return sized(256, 1536, 768, tall ? 0 : order);
}

int64_t ordlu_panel_width(const blocking *b, int64_t order_left) {
    const bool narrows = b->order > 1200 && b->cell > 1 && order_left <= 2000;
    return narrows ? min64(b->panel_width, order_left <= 800 ? 96 : 192) : b->panel_width;
}

/* Sets the lattice, unless the tuning fixes the sizes. */
static void settle(blocking *b) {
    b->cell = min64(CELL, round_up(b->panel_width, CELL_UNIT));
    if (ordlu_tuning.panel_width > 0) {
        b->panel_width = min64(ordlu_tuning.panel_width, MAX_PANEL_WIDTH);
        /* Tests get both trials of a whole panel, and of its parts. */
        b->trial_width = b->panel_width % 2 ? divide_up(b->panel_width, 2) : b->panel_width;
        b->has_tasks = true;
        b->cell = 1;
    }
    if (ordlu_tuning.tile_rows > 0) {
        b->tile_rows = ordlu_tuning.tile_rows;
        b->strip_rows = min64(b->strip_rows, b->tile_rows);
    }
    if (ordlu_tuning.tile_columns > 0)
        b->tile_columns = ordlu_tuning.tile_columns;
}

static blocking completed(blocking b, int64_t rows, int64_t cols, int parts) {
    b.strip_rows = STRIP_ROWS / parts;
    b.trial_width = trial_width(min64(rows, cols));
    b.has_tasks = true;
    settle(&b);
    const double work = (double)rows * (double)cols * (double)min64(rows, cols) * parts * parts / 3;
    b.useful_threads = 1;
    if (ordlu_tuning.panel_width > 0)
        b.useful_threads = INT_MAX;
    else if (work >= WORK_PER_THREAD && (cols > b.panel_width || rows > b.tile_rows))
        b.useful_threads =
            work < INT_MAX * WORK_PER_THREAD ? (int)(work / WORK_PER_THREAD) : INT_MAX;
    b.threads = b.useful_threads > 1 ? (int)min64(b.useful_threads, ordlu_thread_count()) : 1;
    return b;
}

blocking ordlu_choose_blocking(int64_t rows, int64_t cols, int parts) {
    return completed(default_blocking(rows, cols), rows, cols, parts);
}

blocking ordlu_choose_search_blocking(int64_t rows, int64_t cols, int parts) {
    blocking b = default_blocking(rows, cols);
    if (rows >= 8 * cols && rows > 4096)
        b.panel_width = min64(b.panel_width, round_up(divide_up(cols, 8), 32));
    return completed(b, rows, cols, parts);
}

void ordlu_fit_blocking(blocking *b, int64_t rows, int64_t cols, int64_t order, bool hermitian) {
    if (2 * order > min64(rows, cols)) {
        /* Half the work wants smaller tasks, and U waits for the tiles of L. */
        if (hermitian && rows > b->panel_width) {
            b->tile_rows = rows <= 1200 ? 288 : rows <= 3000 ? 576 : 1056;
            b->panel_width = min64(b->panel_width, 192);
            b->tile_columns = min64(b->tile_columns, 576);
            settle(b);
        }
        return;
    }
    blocking narrow = default_blocking(order, order);
    if (order <= 1600) {
        narrow.panel_width = order <= 200 ? 32 : order <= 600 ? 48 : 96;
        narrow.tile_columns = 2 * narrow.panel_width;
    }
    b->panel_width = min64(narrow.panel_width, b->panel_width);
    b->tile_rows = narrow.tile_rows;
    b->tile_columns = narrow.tile_columns;
    b->order = narrow.order;
    b->has_tasks = order > 300;
    settle(b);
}

bool ordlu_fits_cache(int64_t rows, int64_t cols, size_t entry_bytes) {
    const int64_t order = max64(rows, cols);
    return ordlu_tuning.panel_width == 0 && ordlu_active_kernel_set() != KERNELS_PORTABLE &&
           order * order <= CACHED_BYTES / (int64_t)entry_bytes;
}
