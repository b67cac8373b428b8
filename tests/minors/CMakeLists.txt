ordlu_add_test(minors SCALARS s d c z SOURCES minors.c)
