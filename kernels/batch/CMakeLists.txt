ordlu_add_kernels(batch_kernels factor.c groups.c small.c solve.c transfer.c)
