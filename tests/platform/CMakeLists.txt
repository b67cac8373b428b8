# These swap the BLAS for others of the system, which have 32-bit integers and no sanitizer.
if(NOT (ORDLU_OPENMP AND ORDLU_INT_BITS EQUAL 32 AND ORDLU_BLAS_FAMILY STREQUAL "OPENBLAS")
   OR BLA_STATIC OR ORDLU_SANITIZE OR CMAKE_CROSSCOMPILING)
  return()
endif()
add_compile_definitions(_GNU_SOURCE)

add_library(probe_objects OBJECT probe.c)
target_link_libraries(probe_objects PRIVATE ordlu_internal)
add_executable(probe $<TARGET_OBJECTS:probe_objects>)
target_link_libraries(probe PRIVATE ordlu_static m)

foreach(program beside entry_points)
  add_executable(${program} ${program}.c)
  target_link_libraries(${program} PRIVATE ordlu_static BLAS::BLAS Threads::Threads OpenMP::OpenMP_C m)
endforeach()

# The tests compile these themselves. This gives clang-tidy and editors their flags.
add_library(platform_flags OBJECT EXCLUDE_FROM_ALL huge_strides.c)
target_compile_definitions(platform_flags PRIVATE ORDLU_SCALAR_S)
target_link_libraries(platform_flags PRIVATE ordlu_internal)
if(ORDLU_MPI)
  target_sources(platform_flags PRIVATE mock_blacs.c one_process.c)
  target_link_libraries(platform_flags PRIVATE ordlu_scalapack)
endif()

add_library(flexiblas_stand_in MODULE flexiblas.c)
target_link_libraries(flexiblas_stand_in PRIVATE ${CMAKE_DL_LIBS})
foreach(kind unknown openblas flexiblas blis early_aocl)
  add_library(mock_${kind} MODULE mock_blas.c)
  target_compile_definitions(mock_${kind} PRIVATE MOCK_${kind})
  target_link_libraries(mock_${kind} PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
endforeach()

foreach(subject blas configure drop_in limits)
  add_test(NAME platform_${subject} COMMAND
    ${Python3_EXECUTABLE} -m pytest -q -rs --tb=short ${CMAKE_CURRENT_SOURCE_DIR}/test_${subject}.py)
  set_property(TEST platform_${subject} PROPERTY ENVIRONMENT
    ORDLU_BUILD=${PROJECT_BINARY_DIR} PROBE_OBJECT=$<TARGET_OBJECTS:probe_objects>
    SYSTEM_LIBRARIES=/usr/lib/${CMAKE_LIBRARY_ARCHITECTURE} CC=${CMAKE_C_COMPILER}
    OMP_WAIT_POLICY=passive)
endforeach()
