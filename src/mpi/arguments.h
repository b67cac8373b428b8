/* Checks the arguments of a call on all of its processes. */
#ifndef ORDLU_MPI_ARGUMENTS_H
#define ORDLU_MPI_ARGUMENTS_H

#include "mpi/grid.h"

/* ScaLAPACK's numbers for them. Entry j of the descriptor, from 0, is ARGUMENT_ENTRY + j. */
enum {
    ARGUMENT_M = 1,
    ARGUMENT_N,
    ARGUMENT_A,
    ARGUMENT_IA,
    ARGUMENT_JA,
    ARGUMENT_DESCA,
    ARGUMENT_OUTPUT,
    ARGUMENT_OPTIONS,
    ARGUMENT_ENTRY = 100 * ARGUMENT_DESCA + 1
};

typedef struct {
    int m, n;
    const void *a;
    int ia, ja;
    const int *desca;
    const ordlu_options *options;
    const char *missing_output; /* the name of one that is NULL */
} arguments;

typedef struct {
    grid grid; /* its axes are the submatrix's */
    ordlu_options options;
    int64_t first_local_row, first_local_column;
} call;

/* Returns the number of a bad argument, the same on every process, with its cause recorded. After
 * 0, close the call's grid. */
int ordlu_open_call(call *c, arguments given);

#endif
