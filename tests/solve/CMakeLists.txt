find_package(LAPACK REQUIRED)

# The tests' own code takes little of the time, and compiles much faster so.
add_compile_options($<$<NOT:$<CONFIG:Debug>>:-O1>)

ordlu_add_test(solve SCALARS s d c z LINK LAPACK::LAPACK SOURCES
  main.c fixture.c ../band/fixture.c bands.c consistency.c digits.c errors.c linsolve.c planted.c
  range.c ranks.c refinement.c unpack.c)

# See src/linsolve/CMakeLists.txt.
function(ordlu_expect_single_way double single)
  if(TARGET test_solve_${double} AND NOT single IN_LIST ORDLU_TEST_SKIPS_SCALARS)
    target_compile_definitions(test_solve_${double} PRIVATE ORDLU_HAS_SINGLE_WAY)
  endif()
endfunction()
ordlu_expect_single_way(d s)
ordlu_expect_single_way(z c)
