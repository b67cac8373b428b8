find_package(LAPACK REQUIRED)

ordlu_add_test(solve SCALARS s d c z LINK LAPACK::LAPACK SOURCES
  main.c fixture.c consistency.c errors.c planted.c range.c refinement.c unpack.c)
