/* One process, the root, finds the pivots of a panel with the core's code and tells the others. No
 * other process decides anything, so processors that round differently cannot disagree. */
#ifndef ORDLU_MPI_OUTCOME_H
#define ORDLU_MPI_OUTCOME_H

#include "share.h"

typedef struct {
    int64_t first_term, first_column, end_column;
    int root_row, root_column;
} panel_place;

typedef struct {
    bool found; /* false where the diagonal was tried and did not hold */
    int64_t rank, deferred;
    zero_test test;
} verdict;

/* The parts of one message. */
typedef struct {
    matrix message;
    verdict *verdict;
    ordlu_pivot *pivots;
    int64_t *found_at;
    matrix square; /* the panel's pivot rows: L11 in the first columns, and U11 in its own */
    matrix row_terms, column_terms;
} outcome;

/* Given no memory, it only measures the message. */
outcome PARALLEL(outcome_in)(const elimination *e, scalar *memory);

/* The panel that starts at `first_column`. Its root holds the top of the diagonal, if that holds.
 */
panel_place PARALLEL(next_panel)(const share *s, int64_t first_column);

/* The process row that owns every row at the positions from `first` to `end`, or EVERY_PROCESS. */
int PARALLEL(holder_of)(const share *s, int64_t first, int64_t end);

/* For the panel's process column: gathers what the root needs, and the root fills in `result`. A
 * search leaves the whole panel in the root's tall buffer, as the core's would. */
void PARALLEL(decide)(share *s, panel_place p, bool by_search, outcome result);

/* Brings this process's elimination to the end of the panel. Returns how many positions, from the
 * panel's first, its terms leave unchanged. */
int64_t PARALLEL(adopt)(share *s, panel_place p, outcome result);

#endif
