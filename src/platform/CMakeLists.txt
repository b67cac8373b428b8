ordlu_add_objects(platform_common SOURCES threads.c)
ordlu_add_objects(platform SCALARS s d c z SOURCES blas.c team.c)
