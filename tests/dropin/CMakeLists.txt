find_package(LAPACK REQUIRED)

ordlu_add_test(lapack_accepts_factors SCALARS s d c z SOURCES lapack_accepts_factors.c
               LINK LAPACK::LAPACK)

if(ORDLU_FORTRAN AND NOT ORDLU_TEST_SKIPS_SCALARS)
  add_executable(test_fortran_module fortran_module.f90)
  target_link_libraries(test_fortran_module PRIVATE ordlu::ordlu LAPACK::LAPACK)
  add_dependencies(unit_tests test_fortran_module)
  add_test(NAME fortran_module COMMAND test_fortran_module)
  set_tests_properties(fortran_module PROPERTIES LABELS unit)
endif()

if(NOT ORDLU_LAPACK)
  return()
endif()

# Linked from the objects, so that the test can fail their allocations.
foreach(scalar s d c z)
  ordlu_add_test(foreign_names SCALARS ${scalar}
                 SOURCES foreign_names.c $<TARGET_OBJECTS:ordlu_lapack_${scalar}>
                         $<TARGET_OBJECTS:ordlu_lapack_loader_any>)
endforeach()

# The system's programs have 32-bit integers, and no sanitizer runtime.
if(NOT ORDLU_INT_BITS EQUAL 32 OR ORDLU_SANITIZE OR CMAKE_CROSSCOMPILING)
  return()
endif()

function(add_dropin_test name)
  add_test(NAME dropin_${name}
           COMMAND ${Python3_EXECUTABLE} -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py)
  set_property(TEST dropin_${name} PROPERTY ENVIRONMENT
    ORDLU_LAPACK_LIBRARY=$<TARGET_FILE:ordlu_lapack> OMP_WAIT_POLICY=passive ${ARGN})
endfunction()

add_dropin_test(scipy)

find_path(LAPACK_TEST_FOLDER xlintstd PATHS /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/lapack)
if(LAPACK_TEST_FOLDER)
  add_library(presorted MODULE)
  set_target_properties(presorted PROPERTIES LINKER_LANGUAGE C)
  target_link_libraries(presorted PRIVATE ordlu)
  ordlu_add_objects(presorted SCALARS s d c z INTO presorted SOURCES presorted.c)
  add_dropin_test(lapack_suite LAPACK_TEST_FOLDER=${LAPACK_TEST_FOLDER}
                  PRESORTED_LIBRARY=$<TARGET_FILE:presorted>)
else()
  message(WARNING "LAPACK's test programs (liblapack-test) were not found, and will not run")
endif()
