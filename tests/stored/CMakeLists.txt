ordlu_add_test(stored SCALARS d SOURCES stored.c)
