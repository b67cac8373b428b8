/* One process, the root, finds the pivots of a panel with the core's code and tells the others. No
 * other process decides anything, so processors that round differently cannot disagree. */
#ifndef ORDLU_MPI_OUTCOME_H
#define ORDLU_MPI_OUTCOME_H

#include "mpi/message.h"
#include "mpi/share.h"

typedef struct {
    int64_t first_term, first_column, end_column;
    int root_row, root_column;
} panel_place;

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
