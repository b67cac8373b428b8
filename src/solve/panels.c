#include "solve/panels.h"

#include <stdlib.h>

#include "base/error.h"
#include "platform/threads.h"

ordlu_status TYPED(open_panels)(panel_set *work, int64_t m, int64_t n, int64_t columns,
                                int panel_count) {
    const int64_t height = max64(1, max64(m, n)), width = max64(1, min64(columns, PANEL_WIDTH));
    const bool is_small = height <= TILE && height * width <= (int64_t)TILE * TILE / 4;
    team *crew = &work->crew;
    crew->threads = is_small ? 1 : ordlu_thread_count();
    crew->scratch_per_thread = aligned_count(min64((int64_t)TILE * TILE, m * n));
    /* Rows a large power of two apart would compete for the same lines of the cache. */
    work->panel_stride = width % 64 == 0 ? width + 8 : width;
    work->panel_size = aligned_count(height * work->panel_stride);

    const int64_t in_panels = panel_count * work->panel_size;
    work->panels =
        malloc((size_t)(in_panels + crew->threads * crew->scratch_per_thread) * sizeof(scalar));
    if (!work->panels)
        return ordlu_fail_memory();
    crew->scratch = work->panels + in_panels;
    return ORDLU_OK;
}

void TYPED(close_panels)(const panel_set *work) {
    free(work->panels);
}
