ordlu_add_kernels(sum_kernels sums.c)
