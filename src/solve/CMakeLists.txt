ordlu_add_objects(solve SCALARS s d c z SOURCES checks.c residual.c unpack.c)
