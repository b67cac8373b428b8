# The kernels name no BLAS symbol. Without the prefix, ccache shares them with other builds.
foreach(folder src/platform)
  set_property(DIRECTORY ${PROJECT_SOURCE_DIR}/${folder} APPEND PROPERTY COMPILE_DEFINITIONS
               ORDLU_BLAS_PREFIX=scipy_)
endforeach()

python_add_library(_native MODULE USE_SABI 3.11 WITH_SOABI native.c)
target_sources(_native PRIVATE binding.c elimination.c markov.c stacks.c)
target_include_directories(_native PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(_native PRIVATE ordlu::ordlu_static)
# Keeps this copy of the library apart from any libordlu.so in the process.
ordlu_hide_archives(_native)
set_target_properties(_native PROPERTIES INSTALL_RPATH ${ORDLU_ORIGIN}/openblas)
install(TARGETS _native LIBRARY DESTINATION ordlu COMPONENT python)
