/* A BLACS for one grid of one process. Like the real one, it keeps its grids in a static table. */
#include <mpi.h>

static int grids;

void Cblacs_gridinit(int *context) {
    *context = grids++;
}

void Cblacs_gridinfo(int context, int *process_rows, int *process_columns, int *row, int *column) {
    *process_rows = *process_columns = context < grids ? 1 : -1;
    *row = *column = context < grids ? 0 : -1;
}

void Cblacs_get(int context, int what __attribute__((unused)), int *value) {
    *value = context;
}

MPI_Comm Cblacs2sys_handle(int handle __attribute__((unused))) {
    return MPI_COMM_SELF;
}
