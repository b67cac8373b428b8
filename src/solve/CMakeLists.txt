ordlu_add_objects(solve SCALARS s d c z SOURCES
  allowance.c checks.c consistency.c iterate.c null_space.c operand.c product.c refine.c residual.c
  solve.c system.c triangular.c unpack.c verdict.c)
