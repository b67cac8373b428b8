ordlu_add_objects(solve SCALARS s d c z SOURCES
  checks.c consistency.c iterate.c null_space.c operand.c order.c panels.c product.c refine.c
  residual.c sizes.c solve.c system.c terms.c triangular.c unpack.c verdict.c)
