# These build plain programs outside the checkout: 32-bit integers, no sanitizer and no emulator.
if(NOT (ORDLU_INSTALL AND ORDLU_FORTRAN AND ORDLU_LAPACK AND ORDLU_INT_BITS EQUAL 32)
   OR ORDLU_SANITIZE OR CMAKE_CROSSCOMPILING)
  return()
endif()

find_package(LAPACK REQUIRED)
list(JOIN LAPACK_LIBRARIES " " lapack)

foreach(file install/test_installed install/test_packages install/test_release install/test_subproject
             docs/test_examples)
  string(REPLACE "/test_" "_" name ${file})
  add_test(NAME ${name} COMMAND ${Python3_EXECUTABLE} -m pytest -q -rs -p installed_copy
                                ${PROJECT_SOURCE_DIR}/tests/${file}.py)
  set_property(TEST ${name} PROPERTY ENVIRONMENT
    PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR} ORDLU_BUILD=${PROJECT_BINARY_DIR}
    "LAPACK_LIBRARIES=${lapack}" OMP_WAIT_POLICY=passive)
endforeach()

# The release's examples also need the package that tests/python installs, and MPI.
set_tests_properties(install_release PROPERTIES SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped in")
get_directory_property(python_tests DIRECTORY ../python TESTS)
if(python_install IN_LIST python_tests)
  set_tests_properties(install_release PROPERTIES FIXTURES_REQUIRED python_package)
  set_property(TEST install_release APPEND PROPERTY ENVIRONMENT
    PACKAGE_PYTHON=${PROJECT_BINARY_DIR}/tests/python/venv/bin/python)
endif()
if(ORDLU_MPI)
  get_directory_property(environment DIRECTORY ../mpi DEFINITION environment)
  get_directory_property(folders DIRECTORY ${PROJECT_SOURCE_DIR}/src/mpi DEFINITION MPI_C_INCLUDE_DIRS)
  get_directory_property(libraries DIRECTORY ${PROJECT_SOURCE_DIR}/src/mpi DEFINITION MPI_C_LIBRARIES)
  list(TRANSFORM folders PREPEND -isystem)
  string(JOIN " " flags ${folders} ${ORDLU_SCALAPACK_LIBRARY} ${libraries})
  set_property(TEST install_release APPEND PROPERTY ENVIRONMENT ${environment} "MPI_FLAGS=${flags}"
    "MPI_LAUNCHER=${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG}")
endif()
