# One module for each optional peer that is installed, all built by the target ordlu_bench_peers.
add_custom_target(ordlu_bench_peers)

function(add_peer name source)
  add_library(peer_${name} MODULE EXCLUDE_FROM_ALL ${source})
  set_target_properties(peer_${name} PROPERTIES
    PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${peer_folder}
    C_EXTENSIONS ON CXX_VISIBILITY_PRESET hidden)
  # Peers that live in headers get the best code for this processor. GCC 12 warns falsely inside
  # its own AVX-512 headers.
  target_compile_options(peer_${name} PRIVATE
    -march=native $<$<C_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  target_link_libraries(peer_${name} PRIVATE ${ARGN})
  add_dependencies(ordlu_bench_peers peer_${name})
endfunction()

find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Eigen3 3.4 QUIET NO_MODULE)
if(Eigen3_FOUND)
  add_peer(eigen eigen.cpp Eigen3::Eigen OpenMP::OpenMP_CXX)
endif()

find_library(FLAME_LIBRARY flame)
if(FLAME_LIBRARY)
  add_peer(flame flame.c ${FLAME_LIBRARY} BLAS::BLAS m)
endif()

find_path(FFPACK_INCLUDE_DIR fflas-ffpack/ffpack/ffpack.h)
if(FFPACK_INCLUDE_DIR)
  add_peer(ffpack ffpack.cpp givaro gmpxx gmp BLAS::BLAS)
  target_include_directories(peer_ffpack SYSTEM PRIVATE ${FFPACK_INCLUDE_DIR})
endif()

# ScaLAPACK's serial band routines need no wrapper, and no MPI_Init.
find_library(SCALAPACK_PEER NAMES scalapack-openmpi scalapack-mpich scalapack)
if(SCALAPACK_PEER)
  file(MAKE_DIRECTORY ${peer_folder})
  file(CREATE_LINK ${SCALAPACK_PEER} ${peer_folder}/scalapack.so SYMBOLIC)
endif()
