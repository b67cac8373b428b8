if(NOT BLA_SIZEOF_INTEGER EQUAL 4)
  message(FATAL_ERROR "ORDLU_MPI needs a BLAS with 32-bit integers, which ScaLAPACK shares")
endif()
find_package(MPI 3 REQUIRED COMPONENTS C)
find_library(ORDLU_SCALAPACK_LIBRARY NAMES scalapack-openmpi scalapack scalapack-mpich REQUIRED)

# What code that calls MPI and ScaLAPACK builds with, here and in the tests and the benchmark.
add_library(ordlu_scalapack INTERFACE)
target_link_libraries(ordlu_scalapack INTERFACE ${ORDLU_SCALAPACK_LIBRARY} MPI::MPI_C)

add_library(ordlu_mpi SHARED)
add_library(ordlu::ordlu_mpi ALIAS ordlu_mpi)
set_target_properties(ordlu_mpi PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} LINKER_LANGUAGE C)
# In this order: libordlu answers for ordlu_last_error, and the archive for the engine's hidden
# functions. Nothing from the archive is exported.
target_link_libraries(ordlu_mpi PUBLIC ordlu PRIVATE ordlu_static ordlu_scalapack)
target_link_options(ordlu_mpi PRIVATE LINKER:--exclude-libs,ALL)

ordlu_add_objects(mpi_common INTO ordlu_mpi LINK ordlu_scalapack SOURCES arguments.c grid.c)
ordlu_add_objects(mpi SCALARS s d c z INTO ordlu_mpi LINK ordlu_scalapack SOURCES
  crossing.c entry.c exchange.c message.c outcome.c share.c slots.c steps.c survey.c)
