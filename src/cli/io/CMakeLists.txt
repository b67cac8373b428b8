find_package(Iconv REQUIRED)
find_package(ZLIB REQUIRED)

add_library(ordlu_io STATIC
  cell.c error.c fields.c flags.c foreign.c gzip.c interrupt.c layout.c load.c market.c matrix.c
  npy.c number.c outputs.c read.c sample.c table.c text.c write.c)
target_include_directories(ordlu_io PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(ordlu_io PRIVATE _XOPEN_SOURCE=700 _DEFAULT_SOURCE)
target_link_libraries(ordlu_io PRIVATE Iconv::Iconv ZLIB::ZLIB m)
