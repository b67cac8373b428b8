/* The processes of a call, and how they come to one outcome. */
#ifndef ORDLU_MPI_GRID_H
#define ORDLU_MPI_GRID_H

#include "mpi/axis.h"
#include "ordlu.h"

typedef struct {
    axis rows, columns;
    MPI_Comm all; /* by rank_in_grid */
} grid;

static inline int rank_in_grid(const grid *g, int process_row, int process_column) {
    return process_row * g->columns.processes + process_column;
}

/* Sets up all but the lengths, blocks and sources. False where this process is not in the grid. */
bool ordlu_open_grid(grid *g, int context);
void ordlu_close_grid(grid *g);

/* Whether any process says so. */
bool ordlu_on_any_process(const grid *g, bool says_so);

/* Returns the error of lowest `precedence` that any process has, or ORDLU_OK, and makes it the last
 * error of all. Where `status` is an error, it must be this process's last one. */
ordlu_status ordlu_agree(const grid *g, ordlu_status status, int64_t *precedence);

#endif
