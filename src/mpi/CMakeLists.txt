if(NOT BLA_SIZEOF_INTEGER EQUAL 4)
  message(FATAL_ERROR "ORDLU_MPI needs a BLAS with 32-bit integers, which ScaLAPACK shares")
endif()
find_package(MPI 3 REQUIRED COMPONENTS C)

# The two families of MPI have different handles, so a ScaLAPACK for one crashes on the other.
include(CheckSymbolExists)
set(CMAKE_REQUIRED_LIBRARIES MPI::MPI_C)
set(CMAKE_REQUIRED_QUIET ON)
check_symbol_exists(OPEN_MPI mpi.h ORDLU_HAS_OPEN_MPI)
if(ORDLU_HAS_OPEN_MPI)
  set(family openmpi)
else()
  set(family mpich)
endif()
if(NOT ORDLU_SCALAPACK_LIBRARY)
  find_library(ORDLU_SCALAPACK_LIBRARY NAMES scalapack-${family} scalapack REQUIRED)
endif()
set(all_are_shared ON)
foreach(library IN LISTS ORDLU_SCALAPACK_LIBRARY)
  if(NOT library MATCHES "\\.(so[.0-9]*|dylib)$")
    set(all_are_shared OFF)
  endif()
  if(NOT EXISTS ${library})
    continue()
  endif()
  # Code compiled for Open MPI names this object, and other code does not.
  file(STRINGS ${library} open_mpi_names REGEX ompi_mpi_comm_world LIMIT_COUNT 1)
  if(open_mpi_names AND NOT ORDLU_HAS_OPEN_MPI)
    message(FATAL_ERROR "${library} was built for Open MPI, but the MPI is "
                        "${MPI_C_LIBRARIES}. Set ORDLU_SCALAPACK_LIBRARY or MPI_C_COMPILER.")
  endif()
  file(STRINGS ${library} mpich_names REGEX "^libmpich[.]so" LIMIT_COUNT 1)
  if(mpich_names AND ORDLU_HAS_OPEN_MPI)
    message(FATAL_ERROR "${library} was built for MPICH, but the MPI is Open MPI. "
                        "Set ORDLU_SCALAPACK_LIBRARY or MPI_C_COMPILER.")
  endif()
endforeach()

# What code that calls MPI and ScaLAPACK builds with, here and in the tests and the benchmark.
add_library(ordlu_scalapack INTERFACE)
target_link_libraries(ordlu_scalapack INTERFACE ${ORDLU_SCALAPACK_LIBRARY} MPI::MPI_C)

add_library(ordlu_mpi SHARED)
add_library(ordlu::ordlu_mpi ALIAS ordlu_mpi)
set_target_properties(ordlu_mpi PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} LINKER_LANGUAGE C)
# In this order: libordlu answers for ordlu_last_error, and the archive for the engine's hidden
# functions. Nothing from the archive is exported.
target_link_libraries(ordlu_mpi PUBLIC ordlu PRIVATE ordlu_static)
# The program's grids are in the program's copy of the BLACS. So an archive is linked there alone,
# after this library, whose calls then reach that copy.
if(all_are_shared)
  target_link_libraries(ordlu_mpi PRIVATE ordlu_scalapack)
else()
  target_link_libraries(ordlu_mpi PRIVATE MPI::MPI_C INTERFACE ${ORDLU_SCALAPACK_LIBRARY})
endif()
ordlu_hide_archives(ordlu_mpi)

ordlu_add_objects(mpi_common INTO ordlu_mpi LINK ordlu_scalapack SOURCES arguments.c grid.c)
ordlu_add_objects(mpi SCALARS s d c z INTO ordlu_mpi LINK ordlu_scalapack SOURCES
  crossing.c entry.c exchange.c message.c outcome.c share.c slots.c steps.c survey.c)
