ordlu_add_kernels(band_kernels blocks.c largest.c narrow.c slim.c table.c)
