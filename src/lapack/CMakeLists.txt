add_library(ordlu_lapack SHARED)
add_library(ordlu::ordlu_lapack ALIAS ordlu_lapack)
set_target_properties(ordlu_lapack PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} LINKER_LANGUAGE C
  BUILD_RPATH $<TARGET_FILE_DIR:ordlu>)
# It does not link libordlu, but loads it: see loader.h.
add_dependencies(ordlu_lapack ordlu)
target_link_libraries(ordlu_lapack PRIVATE ${CMAKE_DL_LIBS})
ordlu_add_objects(lapack SCALARS s d c z INTO ordlu_lapack
                  SOURCES batch_names.c fortran_errors.c fortran_names.c lapacke_names.c)
ordlu_add_objects(lapack_stand_ins SCALARS s d c z INTO ordlu_lapack SOURCES stand_ins.c)
ordlu_add_objects(lapack_loader INTO ordlu_lapack SOURCES loader.c)
target_compile_definitions(ordlu_lapack_loader_any PRIVATE
  _GNU_SOURCE LIBORDLU="$<TARGET_SONAME_FILE_NAME:ordlu>")
