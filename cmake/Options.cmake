# Inside another project or a Python wheel, only the library is wanted.
set(standalone OFF)
if(PROJECT_IS_TOP_LEVEL AND NOT SKBUILD)
  set(standalone ON)
endif()

set(has_fortran OFF)
if(standalone AND NOT DEFINED ORDLU_FORTRAN)
  include(CheckLanguage)
  check_language(Fortran)
  if(CMAKE_Fortran_COMPILER)
    set(has_fortran ON)
  endif()
endif()

option(ORDLU_OPENMP "Run tiles as OpenMP tasks" ON)
option(ORDLU_AVX512 "On x86-64, build the AVX-512 kernels too" ON)
option(ORDLU_CLI "Build the ordlu command" ${standalone})
option(ORDLU_LAPACK "Build libordlu_lapack, which answers to LAPACK's and MKL's names" ${standalone})
option(ORDLU_FORTRAN "Compile the Fortran module" ${has_fortran})
option(ORDLU_INSTALL "Add the rules for installing and packaging" ${standalone})
option(ORDLU_TESTS "Build the tests" OFF)
option(ORDLU_BENCH "Build the benchmarks" OFF)
option(ORDLU_MPI "Build libordlu_mpi, on ScaLAPACK" OFF)
option(ORDLU_PYTHON "Build the Python extension; pip sets this" OFF)
option(ORDLU_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

if(ORDLU_FORTRAN)
  enable_language(Fortran)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# An installed copy keeps to the BLAS and MPI that it was built for, where the system has others.
if(NOT DEFINED CMAKE_INSTALL_RPATH_USE_LINK_PATH AND NOT ORDLU_PYTHON)
  set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
endif()
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
endif()

add_compile_options("$<$<COMPILE_LANGUAGE:C,CXX>:-Wall;-Wextra;-Wshadow>")

# Undoes -Ofast, -ffast-math and their parts, which would remove the tests for NaN and the exact
# sums. On a link line they add code that flushes subnormal numbers in the whole process.
add_compile_options($<$<COMPILE_LANGUAGE:C>:-fno-fast-math>)
# GCC needs more. Tools built on Clang refuse these flags, so they come only when called for.
get_directory_property(given COMPILE_OPTIONS)
foreach(type IN LISTS CMAKE_BUILD_TYPE CMAKE_CONFIGURATION_TYPES)
  string(TOUPPER ${type} type)
  list(APPEND given ${CMAKE_C_FLAGS_${type}})
endforeach()
if(CMAKE_C_COMPILER_ID STREQUAL "GNU" AND CMAKE_C_COMPILER_VERSION VERSION_GREATER_EQUAL 10 AND
   "${CMAKE_C_COMPILER_ARG1} ${CMAKE_C_FLAGS} ${given}" MATCHES "-Ofast|-ffast-math|-fcx-limited")
  add_compile_options("$<$<COMPILE_LANGUAGE:C>:-fno-cx-limited-range;-fno-allow-store-data-races>")
endif()
add_link_options("$<$<LINK_LANGUAGE:C>:-O3;-fno-fast-math;-fno-unsafe-math-optimizations>")

if(ORDLU_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
