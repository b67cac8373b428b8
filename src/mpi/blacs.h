/* The part of the BLACS that the library uses. ScaLAPACK installs no header. */
#ifndef ORDLU_MPI_BLACS_H
#define ORDLU_MPI_BLACS_H

#include <mpi.h>

/* The entries of a descriptor. */
enum {
    DESC_TYPE,
    DESC_CONTEXT,
    DESC_ROWS,
    DESC_COLS,
    DESC_ROW_BLOCK,
    DESC_COLUMN_BLOCK,
    DESC_ROW_SOURCE,
    DESC_COLUMN_SOURCE,
    DESC_STRIDE,
    DESC_LENGTH
};

enum { DENSE_BLOCK_CYCLIC = 1 };

/* Asks Cblacs_get for the handle of a grid's own communicator. */
enum { BLACS_GRID_HANDLE = 10 };

void Cblacs_gridinfo(int context, int *process_rows, int *process_columns, int *row, int *column);
void Cblacs_get(int context, int what, int *value);
MPI_Comm Cblacs2sys_handle(int handle);

#endif
