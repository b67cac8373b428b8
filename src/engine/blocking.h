/* The sizes of panels, tiles and strips. They depend on the matrix alone, never on the number of
 * threads, which is what makes results reproducible. tiles.h may cut the tiles further. */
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
    /* The columns that trial.c takes at once, except in the largest matrices. */
    NARROW_TRIAL = 64,
    /* Of one step, in either direction. */
    MAX_TILES = 64,
    /* The steps that may be under way at once. */
    LOOKAHEAD_STEPS = 3
};

typedef struct {
    int64_t first, end;
} span;

/* Tile t has the lines from at[t] to at[t + 1]. */
typedef struct {
    int count, urgent; /* the first `urgent` tiles hold up the next pivot */
    int64_t at[MAX_TILES + 1];
} cuts;

typedef struct {
    int64_t panel_width, tile_rows, tile_columns; /* the largest */
    int64_t cell;  /* of the lattice that tiles are cut on; 1 where their size is fixed */
    int64_t order; /* of a dense, square matrix with such steps; 0 for a tall one */
    int64_t strip_rows, trial_width; /* for sharing out a search; no trials if the width is 0 */
    int threads, useful_threads;     /* of the call; and the most that the work could occupy */
    bool has_tasks;                  /* worth sharing among them */
} blocking;

/* `parts` is 2 for a complex type and 1 for a real one. */
blocking ordlu_choose_blocking(int64_t rows, int64_t cols, int parts);

/* The same where every panel will be searched, much of it by one thread. */
blocking ordlu_choose_search_blocking(int64_t rows, int64_t cols, int parts);

/* Adapts the cuts to a matrix whose steps update only as much as a dense one of `order`, or only
 * one triangle. No panel gets wider, so workspace that was carved for `b` still serves. */
void ordlu_fit_blocking(blocking *b, int64_t rows, int64_t cols, int64_t order, bool hermitian);

/* Panels narrow towards the end of a large matrix, where their own time is what counts. */
int64_t ordlu_panel_width(const blocking *b, int64_t order_left);

/* Whether one kernel call on the whole matrix beats cutting it, even on two threads. */
bool ordlu_fits_cache(int64_t rows, int64_t cols, size_t entry_bytes);

#endif
