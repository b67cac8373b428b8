/* The state of an elimination in band storage. Between its steps the band holds the terms so far
 * and their Schur complement, each entry in its own row and column.
 *
 * diagonal.c takes runs of pivots that follow each other along a diagonal, in place. window.c hands
 * every other column to the dense engine. docs/internals/bands.md has the method. */
#ifndef ORDLU_BAND_ELIMINATION_H
#define ORDLU_BAND_ELIMINATION_H

#include "band/copy.h"
#include "engine/elimination.h"
#include "kernels/band/kernels.h"

/* The most pivots that the narrow kernel takes between two visits to the noise tables. */
enum { NARROW_RUN = 64 };

/* The rows, or the columns, of the noise estimate. */
typedef struct {
    matrix scales; /* of every line: the fields before LINE_SIZE */
    matrix live;   /* all fields, of the lines from `first` to `end` */
    int64_t first, end;
} band_lines;

typedef struct {
    band a;
    arithmetic math;
    const band_kernels *kernels;
    int threads;
    int64_t panel_width, window_steps, stage_steps;
    zero_test test;
    evidence seen;
    /* Only the lower triangle of the Schur complement is up to date. */
    bool hermitian;

    int64_t column;    /* the next one */
    int64_t row;       /* no row from here on has a pivot */
    int64_t *deferred; /* the rows above it that have none, and that the band may still reach */
    int64_t deferred_count;
    bool has_spent_row; /* one with no pivot, which the band has left behind */
    int64_t terms;      /* void ones included */

    /* Only where the caller reports certainty and growth. */
    bool watched;
    band_lines rows, columns;
    real largest_input;
    double growth;
    scaled_growths grown;
    bool overflowed; /* first at this pivot: */
    ordlu_pivot overflow;

    /* For panel.c: L with the pivots' square, the rest of U, and their noise. */
    matrix lower, upper, saved_lines;
    noise_estimate noise;
    scalar *stage; /* for diagonal.c: some columns of a row-major band, column-major */
    /* For window.c: the plan of the largest window, and room for any. */
    elimination window_plan;
    char *window_memory;
} band_elimination;

/* A dense copy of all that the next few columns can change. */
typedef struct {
    elimination e; /* counts rows and columns from `origin` */
    matrix a;
    int64_t origin, steps;
    int64_t *rows;  /* of the band, as they stood at the start; a spent row lies above the band */
    int64_t *order; /* scratch */
} band_window;

/* `a` is not empty. NULL `options` mean the strict test, unwatched. */
void TYPED(plan_band)(band_elimination *b, band a, const ordlu_options *options);

void TYPED(carve_band)(band_elimination *b, arena *from);

/* The shape is at most that of the plan. */
void TYPED(carve_window)(const band_elimination *b, band_window *w, arena *from, int64_t rows,
                         int64_t cols);

/* Whether a block is so large that the BLAS may need memory for it. */
bool TYPED(band_calls_blas)(const band_elimination *b);

/* The noise of the lines from `first` to `end`. Earlier ones can never be asked for again. */
matrix TYPED(live_lines)(const band_elimination *b, band_lines *lines, int64_t first, int64_t end);

/* Adds the first `count` terms of `noise` to the growth. Returns how many of them are finite. */
int64_t TYPED(note_band_terms)(band_elimination *b, const noise_estimate *noise, int64_t count);

/* The same for those of b->noise, whose pivots run on from the next row and column. */
void TYPED(note_diagonal_terms)(band_elimination *b, int64_t count);

#endif
