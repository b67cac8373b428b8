/* Moves the rows of new pivots to the top of a block. The other rows keep their order, except
 * under PIVOT_LARGEST, where pivots lie so far down that rows are swapped instead. */
#ifndef ORDLU_ENGINE_ROW_MOVES_H
#define ORDLU_ENGINE_ROW_MOVES_H

#include "engine/elimination.h"

typedef struct {
    bool swaps;
    int64_t count;  /* pivots */
    int64_t passed; /* rows above all of them, which end up next and take no update */
    int64_t span;   /* rows from here on stay in place; 0 where all do */
    int64_t from[MAX_PANEL_WIDTH], sorted[MAX_PANEL_WIDTH];
} row_moves;

/* The moves of the terms from `first_term` on, in a block that starts at that position. */
void TYPED(plan_moves)(row_moves *moves, const elimination *e, int64_t first_term);

void TYPED(move_rows)(const row_moves *moves, matrix a);

/* Swaps row k with row with[k], for each k from `first` to `end` in turn. */
void TYPED(swap_rows)(matrix a, const int64_t *with, int64_t first, int64_t end);

/* Moves what the elimination itself keeps by position. */
void TYPED(move_positions)(const row_moves *moves, elimination *e, int64_t first_term);

#endif
