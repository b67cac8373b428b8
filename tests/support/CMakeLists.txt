add_library(ordlu_test_support_any STATIC allocations.c random.c)
target_include_directories(ordlu_test_support_any PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_include_directories(ordlu_test_support_any SYSTEM PUBLIC ${CMOCKA_INCLUDE_DIR})
target_link_libraries(ordlu_test_support_any PUBLIC
  ordlu_static ordlu_internal ${CMOCKA_LIBRARY} Threads::Threads m)
# --undefined pulls in the wrappers even where only the library allocates.
target_link_options(ordlu_test_support_any INTERFACE
  LINKER:--wrap=malloc,--wrap=calloc,--wrap=free,--undefined=__wrap_malloc)

foreach(scalar s d c z)
  string(TOUPPER ${scalar} letter)
  add_library(ordlu_test_support_${scalar} STATIC matrices.c planted.c)
  target_compile_definitions(ordlu_test_support_${scalar} PUBLIC ORDLU_SCALAR_${letter})
  target_link_libraries(ordlu_test_support_${scalar} PUBLIC ordlu_test_support_any)
endforeach()
