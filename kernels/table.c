#include "kernels/routines.h"

const kernel_table KERNEL(kernels) = {
    .update = KERNEL(update),
    .solve_lower = KERNEL(solve_lower),
    .solve_upper = KERNEL(solve_upper),
    .solve_unit_upper = KERNEL(solve_unit_upper),
    .solve_mirrored = KERNEL(solve_mirrored),
    .factor = KERNEL(factor),
    .copy = KERNEL(copy),
    .transpose_in_place = KERNEL(transpose_in_place),
    .are_adjoint = KERNEL(are_adjoint),
    .largest_by_column = KERNEL(largest_by_column),
    .largest_by_row = KERNEL(largest_by_row),
    .first_above = KERNEL(first_above),
    .sweep = KERNEL(sweep),
    .start_lines = KERNEL(start_lines),
    .carry = KERNEL(carry),
    .spread = KERNEL(spread),
    .measure_entries = KERNEL(measure_entries),
#ifdef ORDLU_SCALAR_D
    .reduce = KERNEL(reduce),
#endif
    .largest_update = LARGEST_UPDATE,
    .largest_block = LARGEST_BLOCK,
    .blas_solves_faster = VECTOR_BYTES == 16,
};
