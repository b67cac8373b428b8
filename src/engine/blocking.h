/* How a matrix is cut into panels and tiles. The cuts depend on the matrix alone, never on the
 * number of threads, which is what makes results reproducible. */
#ifndef ORDLU_ENGINE_BLOCKING_H
#define ORDLU_ENGINE_BLOCKING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    /* Also keeps a sum of products of residues, each below 2^44, exact in a double. */
    MAX_PANEL_WIDTH = 256,
    /* Panels are halved down to this width, then eliminated column by column. */
    LEAF_WIDTH = 8,
    MAX_ROW_TILES = 64,
    MAX_COLUMN_TILES = 128
};

typedef struct {
    int64_t panel_width, tile_rows, tile_columns;
    int threads;
    bool has_tasks; /* worth sharing among them */
} blocking;

/* `parts` is 2 for a complex type and 1 for a real one. */
blocking ordlu_choose_blocking(int64_t rows, int64_t cols, int parts);

/* The same where every panel will be searched, which one thread does alone. */
blocking ordlu_choose_search_blocking(int64_t rows, int64_t cols, int parts);

/* Adapts the cuts to a matrix whose steps update only as much as a dense one of `order`, or only
 * one triangle. No panel gets wider. */
void ordlu_fit_blocking(blocking *b, int64_t rows, int64_t cols, int64_t order, bool hermitian);

/* Whether one kernel call on the whole matrix beats cutting it, even on two threads. */
bool ordlu_fits_cache(int64_t rows, int64_t cols, size_t entry_bytes);

#endif
