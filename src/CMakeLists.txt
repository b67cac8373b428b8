ordlu_add_objects(common SOURCES
  blocking.c error.c factors.c last_error.c primes.c threads.c tuning.c)
ordlu_add_objects(engine SCALARS s d c z SOURCES
  arithmetic.c blas.c crossing.c diagonal.c elimination.c factor.c getrf.c graph.c matrix.c noise.c
  panel.c row_moves.c scaling.c search.c slots.c subnormals.c survey.c zero_test.c)
ordlu_add_objects(exact SCALARS d SOURCES exact.c residues.c)
add_subdirectory(solve)
