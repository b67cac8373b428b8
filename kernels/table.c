#include "kernels/routines.h"

const kernel_table KERNEL(kernels) = {
    .update = KERNEL(update),
    .solve_lower = KERNEL(solve_lower),
    .solve_upper = KERNEL(solve_upper),
    .factor = KERNEL(factor),
    .largest_by_column = KERNEL(largest_by_column),
    .largest_by_row = KERNEL(largest_by_row),
    .first_above = KERNEL(first_above),
    .start_lines = KERNEL(start_lines),
    .carry = KERNEL(carry),
    .spread = KERNEL(spread),
    .loudest = KERNEL(loudest),
#ifdef ORDLU_SCALAR_D
    .reduce = KERNEL(reduce),
#endif
    .largest_update = LARGEST_UPDATE,
    .largest_block = LARGEST_BLOCK,
    .blas_solves_faster = VECTOR_BYTES == 16,
};
