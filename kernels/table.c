#include "kernels/routines.h"

const kernel_table KERNEL(kernels) = {
    .update = KERNEL(update),
    .solve_lower = KERNEL(solve_lower),
    .solve_upper = KERNEL(solve_upper),
    .factor = KERNEL(factor),
    .largest_by_column = KERNEL(largest_by_column),
    .largest_by_row = KERNEL(largest_by_row),
    .spread_to_rows = KERNEL(spread_to_rows),
    .spread_to_columns = KERNEL(spread_to_columns),
    .loudest = KERNEL(loudest),
#ifdef ORDLU_SCALAR_D
    .reduce = KERNEL(reduce),
#endif
    .largest_update = LARGEST_UPDATE,
    .largest_block = LARGEST_BLOCK,
    .blas_solves_faster = VECTOR_BYTES == 16,
};
