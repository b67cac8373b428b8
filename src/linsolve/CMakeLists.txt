ordlu_add_objects(linsolve SCALARS s d c z SOURCES factored.c linsolve.c problem.c ways.c)

# The double types have a way through their single ones, unless a test build leaves those out.
function(ordlu_add_single_way double single)
  if(NOT single IN_LIST ORDLU_TEST_SKIPS_SCALARS)
    target_sources(ordlu_linsolve_${double} PRIVATE mixed.c)
    target_compile_definitions(ordlu_linsolve_${double} PRIVATE ORDLU_HAS_SINGLE_WAY)
  endif()
endfunction()
ordlu_add_single_way(d s)
ordlu_add_single_way(z c)
