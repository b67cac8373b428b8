python_add_library(_native MODULE USE_SABI 3.11 WITH_SOABI native.c)
target_link_libraries(_native PRIVATE ordlu::ordlu_static)
# Keeps this copy of the library apart from any libordlu.so in the process.
target_link_options(_native PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(_native PROPERTIES INSTALL_RPATH $ORIGIN/openblas)
install(TARGETS _native LIBRARY DESTINATION ordlu COMPONENT python)
