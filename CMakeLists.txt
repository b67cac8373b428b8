cmake_minimum_required(VERSION 3.22)
project(ordlu VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "LU factorization with no row or column permutation")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(Options)
include(Dependencies)
include(Targets)

add_subdirectory(src)
add_subdirectory(kernels)
if(ORDLU_PYTHON)
  add_subdirectory(src/python)
endif()

if(ORDLU_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
