ordlu_add_objects(solve SCALARS s d c z SOURCES
  checks.c consistency.c iterate.c judge.c null_space.c operand.c order.c original.c
  product.c refine.c residual.c sizes.c solve.c sums.c system.c triangular.c unpack.c)
