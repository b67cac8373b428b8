find_package(LAPACK REQUIRED)

# The tests' own code takes little of the time, and compiles much faster so.
add_compile_options($<$<NOT:$<CONFIG:Debug>>:-O1>)

ordlu_add_test(band SCALARS s d c z LINK LAPACK::LAPACK SOURCES
  main.c fixture.c errors.c factor.c large.c strict.c)
