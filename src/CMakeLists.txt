ordlu_add_objects(common SOURCES error.c factors.c threads.c tuning.c)
ordlu_add_objects(engine SCALARS s d c z SOURCES blas.c matrix.c)
add_subdirectory(solve)
