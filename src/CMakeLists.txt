# One folder a layer, lowest first. docs/architecture.md says what each is for.
ordlu_add_objects(common SOURCES
  base/error.c base/last_error.c
  platform/tuning.c
  arithmetic/primes.c
  engine/blocking.c engine/schedule.c engine/tiles.c
  factors/factors.c)
ordlu_add_objects(engine SCALARS s d c z SOURCES
  base/finite.c base/matrix.c
  arithmetic/arithmetic.c arithmetic/subnormals.c
  zero/certainty.c zero/level.c zero/near_symmetry.c zero/noise.c zero/scaling.c
  zero/zero_test.c
  engine/diagonal.c engine/elimination.c engine/envelope.c engine/graph.c engine/hermitian.c
  engine/panel.c engine/pivot_rule.c engine/row_moves.c engine/search.c engine/structure.c
  engine/survey.c engine/tall.c engine/trial.c engine/whole.c
  factors/accuracy.c factors/crossing.c factors/reorder.c factors/slots.c
  entry/closing.c entry/factor.c entry/getrf.c entry/strict.c entry/two_sided.c)
ordlu_add_objects(exact SCALARS d SOURCES exact/exact.c exact/residues.c)
foreach(folder platform band band_solve solve minors stored linsolve batch markov)
  add_subdirectory(${folder})
endforeach()
