find_package(LAPACK REQUIRED)

ordlu_add_test(solve SCALARS s d c z LINK LAPACK::LAPACK SOURCES
  main.c fixture.c consistency.c errors.c linsolve.c planted.c range.c refinement.c unpack.c)

# See src/linsolve/CMakeLists.txt.
function(ordlu_expect_single_way double single)
  if(TARGET test_solve_${double} AND NOT single IN_LIST ORDLU_TEST_SKIPS_SCALARS)
    target_compile_definitions(test_solve_${double} PRIVATE ORDLU_HAS_SINGLE_WAY)
  endif()
endfunction()
ordlu_expect_single_way(d s)
ordlu_expect_single_way(z c)
