find_package(Threads REQUIRED)

# BLA_VENDOR chooses the BLAS, and BLA_SIZEOF_INTEGER=8 one with 64-bit integers.
if(NOT DEFINED BLA_SIZEOF_INTEGER)
  set(BLA_SIZEOF_INTEGER 4)
endif()
math(EXPR ORDLU_INT_BITS "8 * ${BLA_SIZEOF_INTEGER}")
if(ORDLU_PYTHON)
  include(${PROJECT_SOURCE_DIR}/src/python/OpenBLAS.cmake)
else()
  find_package(BLAS REQUIRED)
endif()

if(ORDLU_OPENMP)
  find_package(OpenMP REQUIRED COMPONENTS C)
endif()
