ordlu_add_kernels(band_solve_kernels batch.c gather.c substitute.c)
