if(NOT ORDLU_OPENMP OR NOT BLA_SIZEOF_INTEGER EQUAL 4 OR NOT ORDLU_BLAS_FAMILY MATCHES "OPENBLAS|MKL")
  message(FATAL_ERROR "ORDLU_BENCH needs OpenMP, and OpenBLAS or MKL with 32-bit integers")
endif()

# Debian installs several builds of OpenBLAS under one name. The peer is the OpenMP one.
set(openmp_build /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/openblas-openmp)
if(EXISTS ${openmp_build})
  list(PREPEND CMAKE_BUILD_RPATH ${openmp_build})
endif()

add_library(bench_machine STATIC machine.c)
target_include_directories(bench_machine PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(bench_machine PUBLIC ordlu_static BLAS::BLAS OpenMP::OpenMP_C)
if(ORDLU_BLAS_FAMILY STREQUAL MKL)
  target_compile_definitions(bench_machine PRIVATE BENCH_ON_MKL)
else()
  find_library(LAPACKE_LIBRARY lapacke REQUIRED)
  target_link_libraries(bench_machine PUBLIC ${LAPACKE_LIBRARY})
endif()

add_executable(ordlu_demo demo.c)
target_link_libraries(ordlu_demo PRIVATE bench_machine m)

if(ORDLU_MPI)
  add_subdirectory(mpi)
endif()

include(CheckLanguage)
check_language(CXX)
if(NOT CMAKE_CXX_COMPILER)
  message(STATUS "There is no C++ compiler: building ordlu_demo only")
  return()
endif()

enable_language(CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(peer_folder ${PROJECT_BINARY_DIR}/peers)
add_subdirectory(peers)

add_library(bench_cases STATIC bands.cpp batches.cpp case.cpp libraries.cpp lineup.cpp pairs.cpp)
target_compile_definitions(bench_cases PRIVATE PEER_FOLDER="${peer_folder}")
target_link_libraries(bench_cases PUBLIC bench_machine ${CMAKE_DL_LIBS})

add_executable(ordlu_scaling scaling.cpp)
target_link_libraries(ordlu_scaling PRIVATE bench_cases)

find_package(benchmark QUIET)
if(NOT benchmark_FOUND)
  message(STATUS "Google Benchmark was not found: not building ordlu_bench")
  return()
endif()

add_executable(ordlu_bench catalogue.cpp emulation.cpp main.cpp)
target_link_libraries(ordlu_bench PRIVATE bench_cases benchmark::benchmark)

if(ORDLU_TESTS)
  # Every case checks its answer, so tiny ones test the benchmark itself.
  add_test(NAME bench_cases COMMAND ordlu_bench --largest=60 --pairs=1 --milliseconds=1)
  add_test(NAME bench_scaling COMMAND ordlu_scaling 60)
  set_tests_properties(bench_cases bench_scaling PROPERTIES
    ENVIRONMENT "OMP_WAIT_POLICY=passive;OMP_NUM_THREADS=2")
endif()
