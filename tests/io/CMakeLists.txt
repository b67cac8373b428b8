if(NOT TARGET ordlu_io)
  return()
endif()

add_compile_definitions(_XOPEN_SOURCE=700)

ordlu_add_test(io_numbers SOURCES test_numbers.c LINK ordlu_io)
ordlu_add_test(io_outputs SOURCES test_outputs.c LINK ordlu_io)
ordlu_add_test(io_damage SOURCES test_damage.c fuzz.c LINK ordlu_io)

add_executable(io_convert convert.c)
target_link_libraries(io_convert PRIVATE ordlu_io)
add_test(NAME io_formats COMMAND ${Python3_EXECUTABLE} -B -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(io_formats PROPERTIES ENVIRONMENT IO_CONVERT=$<TARGET_FILE:io_convert>)

add_executable(io_throughput EXCLUDE_FROM_ALL throughput.c)
target_link_libraries(io_throughput PRIVATE ordlu_io m)

if(CMAKE_C_COMPILER_ID MATCHES Clang)
  # The readers are compiled again, to instrument them.
  get_target_property(folder ordlu_io SOURCE_DIR)
  get_target_property(readers ordlu_io SOURCES)
  list(TRANSFORM readers PREPEND ${folder}/)
  add_executable(io_fuzz EXCLUDE_FROM_ALL fuzz.c ${readers})
  target_include_directories(io_fuzz PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_compile_definitions(io_fuzz PRIVATE _DEFAULT_SOURCE)
  target_link_libraries(io_fuzz PRIVATE z)
  set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_compile_options(io_fuzz PRIVATE -g -O1 ${sanitizers})
  target_link_options(io_fuzz PRIVATE ${sanitizers})
endif()
