# These build plain programs outside the checkout: 32-bit integers, no sanitizer and no emulator.
if(NOT (ORDLU_INSTALL AND ORDLU_FORTRAN AND ORDLU_LAPACK AND ORDLU_INT_BITS EQUAL 32)
   OR ORDLU_SANITIZE OR CMAKE_CROSSCOMPILING)
  return()
endif()

find_package(LAPACK REQUIRED)
list(JOIN LAPACK_LIBRARIES " " lapack)

foreach(file install/test_installed install/test_packages install/test_subproject docs/test_examples)
  string(REPLACE "/test_" "_" name ${file})
  add_test(NAME ${name} COMMAND ${Python3_EXECUTABLE} -m pytest -q -p installed_copy
                                ${PROJECT_SOURCE_DIR}/tests/${file}.py)
  set_property(TEST ${name} PROPERTY ENVIRONMENT
    PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR} ORDLU_BUILD=${PROJECT_BINARY_DIR}
    "LAPACK_LIBRARIES=${lapack}" OMP_WAIT_POLICY=passive)
endforeach()
