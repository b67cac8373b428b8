include(CheckFunctionExists)

find_package(Threads REQUIRED)

# Sets ORDLU_BLAS_FAMILY, by a function that only that family has.
function(ordlu_identify_blas)
  set(CMAKE_REQUIRED_LIBRARIES BLAS::BLAS)
  set(CMAKE_REQUIRED_QUIET ON)
  set(families OPENBLAS MKL BLIS)
  set(functions openblas_get_parallel MKL_Set_Num_Threads_Local bli_thread_set_ways)
  string(MD5 key "${BLAS_LIBRARIES}") # the checks are cached, and the BLAS may change
  foreach(family function IN ZIP_LISTS families functions)
    check_function_exists(${function} ORDLU_IS_${family}_${key})
    if(ORDLU_IS_${family}_${key})
      set(ORDLU_BLAS_FAMILY ${family} PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()

# BLA_VENDOR chooses the BLAS, and BLA_SIZEOF_INTEGER its integers. FindBLAS does not tell which
# width it took for ANY, so ask for each in turn.
if(BLA_SIZEOF_INTEGER STREQUAL "ANY" AND NOT ORDLU_PYTHON)
  set(BLA_SIZEOF_INTEGER 4)
  find_package(BLAS QUIET)
  if(NOT BLAS_FOUND)
    set(BLA_SIZEOF_INTEGER 8)
  endif()
elseif(NOT BLA_SIZEOF_INTEGER OR ORDLU_PYTHON)
  set(BLA_SIZEOF_INTEGER 4)
endif()
if(ORDLU_PYTHON)
  include(${PROJECT_SOURCE_DIR}/src/python/OpenBLAS.cmake)
else()
  find_package(BLAS REQUIRED)
  ordlu_identify_blas()
endif()
math(EXPR ORDLU_INT_BITS "8 * ${BLA_SIZEOF_INTEGER}")

if(ORDLU_OPENMP)
  find_package(OpenMP REQUIRED COMPONENTS C)
endif()
