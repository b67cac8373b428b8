/* Panels of right-hand sides, which are column-major, and threads with their scratch. */
#ifndef ORDLU_SOLVE_PANELS_H
#define ORDLU_SOLVE_PANELS_H

#include "base/arena.h"
#include "platform/team.h"
#include "platform/threads.h"

/* Right-hand sides go through in panels of this many, which bounds the memory. */
enum { PANEL_WIDTH = 512, BAND_PANEL_WIDTH = 8 };

/* Up to this many columns, a product is bound by memory and goes column by column. */
enum { NARROW = 6 };

/* The order of the blocks that are gathered, or turned into magnitudes, in a thread's scratch. */
enum { TILE = 256 };

/* The threads for passes over a matrix of `entries`, each with any scratch for one tile. */
static inline team carve_team(arena *from, int64_t entries, int64_t columns, bool has_scratch) {
    const bool is_small = entries <= (int64_t)TILE * TILE / min64(max64(columns / 8, 1), 64);
    team crew = {is_small ? 1 : ordlu_thread_count(), NULL,
                 has_scratch ? aligned_count(min64((int64_t)TILE * TILE, entries)) : 0};
    crew.scratch = carve(from, crew.threads * crew.scratch_per_thread, sizeof(scalar));
    return crew;
}

static inline matrix vector_at(const scalar *data, int64_t rows) {
    return dense((scalar *)data, rows, 1, false);
}

static inline scalar *column_of(matrix panel, int64_t j) {
    return panel.data + j * panel.stride;
}

#endif
