#include "kernels/batch/routines.h"

const batch_kernel_table KERNEL(batch_kernels) = {
    .factor = KERNEL(factor_batch),
    .solve = KERNEL(solve_batch),
    .invert = KERNEL(invert_batch),
    .width = WIDTH,
    .largest_stacked = 32,
};
