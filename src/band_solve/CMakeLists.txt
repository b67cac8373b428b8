ordlu_add_objects(band_solve SCALARS s d c z SOURCES substitute.c sweeps.c)
