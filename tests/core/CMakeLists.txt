# The tests' own code takes little of the time, and compiles much faster so.
add_compile_options($<$<NOT:$<CONFIG:Debug>>:-O1>)
add_compile_definitions(_DEFAULT_SOURCE)

foreach(scalar s d c z)
  add_library(core_harness_${scalar} OBJECT families.c runner.c settings.c reference.c verify.c)
  target_link_libraries(core_harness_${scalar} PRIVATE ordlu_test_support_${scalar})
  ordlu_add_test(core SCALARS ${scalar} LINK core_harness_${scalar} SOURCES
    test_oracle.c test_paper.c test_planted.c test_zero.c test_range.c test_exact.c test_queries.c
    test_errors.c test_lapack_style.c test_progress.c test_memory.c test_graph.c test_repeatable.c
    test_pivoted.c test_structure.c test_static.c test_orders.c test_many_threads.c
    test_tall.c)
endforeach()

# A program of its own, because it counts the threads of a fresh process.
ordlu_add_test(threads SCALARS d LINK core_harness_d SOURCES test_threads.c test_repeatable.c)

# Debian installs three builds of OpenBLAS side by side, under one soname.
if(BLAS_LIBRARIES MATCHES "lib(openblas(64)?)\\.so" AND NOT CMAKE_CROSSCOMPILING)
  set(openblas ${CMAKE_MATCH_1})
  foreach(build serial pthread openmp)
    set(folder /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/${openblas}-${build})
    if(EXISTS ${folder}/lib${openblas}.so.0)
      add_test(NAME threads_openblas_${build} COMMAND test_threads_d)
      set_tests_properties(threads_openblas_${build} PROPERTIES LABELS unit ENVIRONMENT
        "OMP_WAIT_POLICY=passive;LD_LIBRARY_PATH=${folder};EXPECTED_OPENBLAS=${build}")
    endif()
  endforeach()
endif()

# An OpenBLAS on its oldest kernels leaves every update to ours.
if(TARGET test_core_d AND BLAS_LIBRARIES MATCHES openblas AND ORDLU_X86_KERNELS)
  add_test(NAME core_old_blas COMMAND test_core_d graph_at_the_limits*)
  set_tests_properties(core_old_blas PROPERTIES LABELS unit ENVIRONMENT
    "OMP_WAIT_POLICY=passive;OPENBLAS_CORETYPE=Prescott")
endif()
