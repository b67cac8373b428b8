/* The routines behind one batch_kernel_table, which states their contracts. */
#ifndef ORDLU_BATCH_ROUTINES_H
#define ORDLU_BATCH_ROUTINES_H

#include "kernels/batch/lanes.h"

bool KERNEL(factor_batch)(const batch *a, scalar *scratch, ordlu_int *info);
bool KERNEL(solve_batch)(ordlu_transpose op, const batch *lu, const batch *b, scalar *scratch,
                         ordlu_int *info);
bool KERNEL(invert_batch)(const batch *lu, scalar *scratch, ordlu_int *info);

#endif
