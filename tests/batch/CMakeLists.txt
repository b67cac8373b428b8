ordlu_add_test(batch SCALARS s d c z SOURCES main.c fixture.c errors.c factor.c solve.c)
