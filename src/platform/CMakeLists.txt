foreach(family OPENBLAS MKL BLIS)
  set(IF_LINKED_${family} "")
endforeach()
set(IF_LINKED_${ORDLU_BLAS_FAMILY} __VA_ARGS__)
configure_file(linked_blas.h.in linked_blas.h @ONLY)

ordlu_add_objects(platform_common
                  SOURCES controls.c forks.c lease.c pages.c room.c threads.c vendor.c
                  OPTIONS -D_GNU_SOURCE -I${CMAKE_CURRENT_BINARY_DIR})
ordlu_add_objects(platform SCALARS s d c z SOURCES blas.c team.c)
