#include "blocking.h"

#include "index.h"
#include "threads.h"
#include "tuning.h"

/* Waking a thread costs more than it saves unless it gets this many multiplications. */
static const double WORK_PER_THREAD = 4e6;

static blocking default_blocking(int64_t rows, int64_t cols) {
    const int64_t order = min64(rows, cols);
    if (cols <= MAX_PANEL_WIDTH)
        return (blocking){max64(cols, 1), 1024, MAX_PANEL_WIDTH, 1};
    if (order <= 700)
        return (blocking){64, 1024, 128, 1};
    if (order <= 1500)
        return (blocking){128, 1024, 256, 1};
    return (blocking){256, 2048, order <= 3000 ? 512 : 768, 1};
}

blocking ordlu_choose_blocking(int64_t rows, int64_t cols, int parts) {
    blocking b = default_blocking(rows, cols);
    if (ordlu_tuning.panel_width > 0)
        b.panel_width = min64(ordlu_tuning.panel_width, MAX_PANEL_WIDTH);
    if (ordlu_tuning.tile_rows > 0)
        b.tile_rows = ordlu_tuning.tile_rows;
    if (ordlu_tuning.tile_columns > 0)
        b.tile_columns = ordlu_tuning.tile_columns;
    b.tile_rows = max64(b.tile_rows, divide_up(rows, MAX_ROW_TILES));
    b.tile_columns =
        round_up(max64(b.tile_columns, divide_up(cols, MAX_COLUMN_TILES)), b.panel_width);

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
