ordlu_add_objects(minors SCALARS s d c z SOURCES minors.c)
