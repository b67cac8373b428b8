#include "engine/blocking.h"

#include "base/index.h"
#include "platform/threads.h"
#include "platform/tuning.h"

/* Waking a thread costs more than it saves unless it gets this many multiplications. */
static const double WORK_PER_THREAD = 4e6;

enum { CACHED_BYTES = 800 * 1024 };

/* Larger tiles spare the BLAS some packing, but leave many cores fewer tasks to share. */
static blocking default_blocking(int64_t rows, int64_t cols) {
    const int64_t order = min64(rows, cols);
    /* Each panel streams a tall matrix through the cache again, so it gets few. */
    const bool tall = rows >= 8 * cols;
    if (cols <= (tall ? MAX_PANEL_WIDTH : 128))
        return (blocking){max64(cols, 1), 1024, MAX_PANEL_WIDTH, 1, true};
    if (order <= 600 && !tall)
        return (blocking){72, 1024, cols <= 1024 ? 144 : 504, 1, true};
    if (order <= 1200 && !tall)
        return (blocking){96, 1024, 192, 1, true};
    if (order <= 3000)
        return (blocking){192, 1024, 384, 1, true};
    return (blocking){256, 1536, 768, 1, true};
}

static blocking within_limits(blocking b, int64_t rows, int64_t cols) {
    if (ordlu_tuning.panel_width > 0)
        b.panel_width = min64(ordlu_tuning.panel_width, MAX_PANEL_WIDTH);
    if (ordlu_tuning.tile_rows > 0)
        b.tile_rows = ordlu_tuning.tile_rows;
    if (ordlu_tuning.tile_columns > 0)
        b.tile_columns = ordlu_tuning.tile_columns;
    b.tile_rows = max64(b.tile_rows, divide_up(rows, MAX_ROW_TILES));
    b.tile_columns =
        round_up(max64(b.tile_columns, divide_up(cols, MAX_COLUMN_TILES)), b.panel_width);
    return b;
}

static blocking completed(blocking b, int64_t rows, int64_t cols, int parts) {
    b = within_limits(b, rows, cols);
    const double work = (double)rows * (double)cols * (double)min64(rows, cols) * parts * parts / 3;
    const bool has_tasks = cols > b.panel_width || rows > b.tile_rows;
    if (ordlu_tuning.panel_width > 0) {
        b.threads = ordlu_thread_count();
    } else if (has_tasks && work >= 2 * WORK_PER_THREAD) {
        const int available = ordlu_thread_count();
        b.threads = work >= available * WORK_PER_THREAD ? available : (int)(work / WORK_PER_THREAD);
    }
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
            *b = within_limits(*b, rows, cols);
        }
        return;
    }
    blocking narrow = default_blocking(order, order);
    if (order <= 1600) {
        narrow.panel_width = order <= 200 ? 32 : order <= 600 ? 48 : 96;
        narrow.tile_columns = 2 * narrow.panel_width;
    }
    narrow.panel_width = min64(narrow.panel_width, b->panel_width);
    narrow.threads = b->threads;
    narrow.has_tasks = order > 300 || ordlu_tuning.panel_width > 0;
    *b = within_limits(narrow, rows, cols);
}

bool ordlu_fits_cache(int64_t rows, int64_t cols, size_t entry_bytes) {
    const int64_t order = max64(rows, cols);
    return ordlu_tuning.panel_width == 0 && ordlu_active_kernel_set() != KERNELS_PORTABLE &&
           order * order <= CACHED_BYTES / (int64_t)entry_bytes;
}
