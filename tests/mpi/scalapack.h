/* What the tests and the benchmark call in ScaLAPACK, for this translation unit's scalar type. */
#ifndef ORDLU_TESTS_SCALAPACK_H
#define ORDLU_TESTS_SCALAPACK_H

#include <stddef.h>

#include "base/scalar.h"
#include "mpi/blacs.h"

#define SCALAPACK(name) PASTE(p, SCALAR_PREFIX, name)

int Csys2blacs_handle(MPI_Comm processes);
void Cblacs_gridinit(int *context, const char *order, int process_rows, int process_columns);
void Cblacs_gridexit(int context);

int numroc_(const int *length, const int *block, const int *me, const int *source,
            const int *processes);
int indxl2g_(const int *local, const int *block, const int *me, const int *source,
             const int *processes);

typedef void getrf_routine(const int *m, const int *n, scalar *a, const int *ia, const int *ja,
                           const int *desca, int *ipiv, int *info);
getrf_routine SCALAPACK(getrf_);

void SCALAPACK(getrs_)(const char *trans, const int *n, const int *nrhs, const scalar *a,
                       const int *ia, const int *ja, const int *desca, const int *ipiv, scalar *b,
                       const int *ib, const int *jb, const int *descb, int *info, size_t);

#endif
