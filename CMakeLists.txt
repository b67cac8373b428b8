cmake_minimum_required(VERSION 3.22)
project(ordlu VERSION 1.2.0 LANGUAGES C
        DESCRIPTION "LU factorization with no row or column permutation")

include(cmake/Options.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

add_subdirectory(src)
add_subdirectory(kernels)
if(ORDLU_CLI)
  add_subdirectory(src/cli)
endif()
add_subdirectory(src/fortran)
if(ORDLU_LAPACK)
  add_subdirectory(src/lapack)
endif()
if(ORDLU_MPI)
  add_subdirectory(src/mpi)
endif()
if(ORDLU_PYTHON)
  add_subdirectory(src/python)
endif()

if(ORDLU_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(ORDLU_BENCH)
  add_subdirectory(bench)
endif()

# Last, because it installs whichever targets exist.
if(ORDLU_INSTALL)
  include(cmake/Install.cmake)
endif()
