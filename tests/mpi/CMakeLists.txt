if(NOT ORDLU_MPI)
  return()
endif()
add_compile_options($<$<NOT:$<CONFIG:Debug>>:-O1>)

# Open MPI's settings: more processes than cores, on shared memory and loopback alone.
set(environment
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_pml=ob1
  OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo PMIX_MCA_ptl_tcp_if_include=lo
  # The same for MPICH.
  UCX_TLS=self,sm
  OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
  # One process's failure must end the others, which wait for it.
  CMOCKA_TEST_ABORT=1)

add_library(polite_polling MODULE ../platform/polite_polling.c)
target_compile_definitions(polite_polling PRIVATE _GNU_SOURCE)
target_link_libraries(polite_polling PRIVATE ${CMAKE_DL_LIBS})
if(NOT ORDLU_HAS_OPEN_MPI AND NOT ORDLU_SANITIZE)
  list(APPEND environment LD_PRELOAD=$<TARGET_FILE:polite_polling>)
endif()

add_custom_target(mpi_tests)
add_dependencies(mpi_tests polite_polling)
function(ordlu_add_mpi_test name processes program)
  add_dependencies(mpi_tests ${program})
  add_test(NAME ${name} COMMAND
    ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${processes} $<TARGET_FILE:${program}> ${ARGN})
  set_tests_properties(${name} PROPERTIES
    LABELS mpi TIMEOUT 240 RUN_SERIAL ON ENVIRONMENT "${environment}")
endfunction()

# On the library's objects, so that its allocations can be counted and failed.
set(scalars s d c z)
list(REMOVE_ITEM scalars "" ${ORDLU_TEST_SKIPS_SCALARS})
foreach(scalar IN LISTS scalars)
  add_executable(test_mpi_${scalar} spread.c test_answers.c test_errors.c test_scalapack.c)
  target_link_libraries(test_mpi_${scalar} PRIVATE ordlu_mpi_common_any ordlu_mpi_${scalar}
    core_harness_${scalar} ordlu_test_support_${scalar} ordlu_scalapack)
  ordlu_add_mpi_test(mpi_${scalar} 6 test_mpi_${scalar})
endforeach()

# The manual's example, on the shared libraries.
set(page ${PROJECT_SOURCE_DIR}/docs/mpi.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})
file(READ ${page} text)
string(REGEX MATCH "```c\n([^`]*)```" example "${text}")
file(CONFIGURE OUTPUT example.c CONTENT "${CMAKE_MATCH_1}" @ONLY)
add_executable(mpi_example ${CMAKE_CURRENT_BINARY_DIR}/example.c)
target_link_libraries(mpi_example PRIVATE ordlu_mpi ordlu_scalapack m)
ordlu_add_mpi_test(mpi_example 4 mpi_example)
string(REGEX MATCH "It prints:\n\n```text\n([^`]*)```" output "${text}")
string(REGEX REPLACE "[().]" "." output "${CMAKE_MATCH_1}")
set_tests_properties(mpi_example PROPERTIES
  PASS_REGULAR_EXPRESSION "${output}" FAIL_REGULAR_EXPRESSION "non-zero|signal")

if(ORDLU_BENCH)
  ordlu_add_mpi_test(mpi_bench 2 ordlu_bench_mpi 100 16 1)
endif()
