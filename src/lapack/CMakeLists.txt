add_library(ordlu_lapack SHARED)
add_library(ordlu::ordlu_lapack ALIAS ordlu_lapack)
set_target_properties(ordlu_lapack PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} LINKER_LANGUAGE C)
target_link_libraries(ordlu_lapack PRIVATE ordlu BLAS::BLAS)
ordlu_add_objects(lapack SCALARS s d c z INTO ordlu_lapack SOURCES fortran_names.c lapacke_names.c)
