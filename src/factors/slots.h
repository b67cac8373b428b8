/* Turns the terms that an elimination leaves into the canonical packed factors. */
#ifndef ORDLU_FACTORS_SLOTS_H
#define ORDLU_FACTORS_SLOTS_H

#include "engine/elimination.h"

typedef struct {
    int64_t *slot_of_term; /* -1 for a void term */
    int64_t *term_of_row;
    int64_t *swaps;                        /* by position, for reorder.c */
    int64_t *column_of_slot;               /* its pivot's; -1 where the slot is unused */
    bool *has_unit_diagonal;               /* by slot */
    bool *is_lifted;                       /* by term */
    matrix multipliers, unpacked, product; /* for crossing.c */
} slot_workspace;

/* Of a carved elimination, whose buffers it may share. */
slot_workspace TYPED(carve_slots)(arena *from, const elimination *e);

/* Fills in the tables of `work`, and returns one past the last slot in use. */
int64_t TYPED(assign_slots)(const elimination *e, const slot_workspace *work,
                            const ordlu_factors *factors);

/* The requested form of `factors` must exist. Columns from `end_column` on were only updated.
 * Returns whether pivots crossed, which takes arithmetic that may overflow. */
bool TYPED(place_in_slots)(const elimination *e, const slot_workspace *work, matrix a,
                           int64_t end_column, const ordlu_factors *factors);

/* Where a pivot has an earlier slot but a later column than another, clears its column in the later
 * rows of U and makes up for that in L. Returns whether there was any. */
bool TYPED(clear_crossings)(const elimination *e, const slot_workspace *work, matrix a,
                            int64_t used_slots);

/* One past the last slot that crosses a slot from `first` to `end`, or `first` where none does. */
int64_t TYPED(crossing_end)(const int64_t *column_of_slot, int64_t first, int64_t end,
                            int64_t used_slots);

/* Turns U's pivot columns of a block of slots, from the block's first row on, into the multiples of
 * each row of U that the later rows lose. `column_of_slot` starts at the block. */
void TYPED(find_multipliers)(arithmetic math, const int64_t *column_of_slot, matrix c);

#endif
