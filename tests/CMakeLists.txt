find_package(Python3 COMPONENTS Interpreter)
find_path(CMOCKA_INCLUDE_DIR cmocka.h REQUIRED)
find_library(CMOCKA_LIBRARY cmocka REQUIRED)

# Only the tests need LAPACK. BLIS has none, and its companion libflame turns subnormal numbers off
# for the whole thread.
if(BLA_VENDOR STREQUAL "FLAME")
  set(BLA_VENDOR Generic)
  set(BLA_STATIC OFF)
endif()

add_subdirectory(support)
# The linker also points MKL's calls of malloc at the wrappers, and fails if those are hidden.
set_target_properties(ordlu_test_support_any PROPERTIES C_VISIBILITY_PRESET default)

# ordlu_add_test(<name> SOURCES ... [SCALARS s d c z] [LINK <library>...])
# A cmocka program on the static library and tests/support. The CTest test is <name>, or one
# <name>_<scalar> for each scalar type; its target has "test_" in front. The target unit_tests
# builds them all.
add_custom_target(unit_tests)
function(ordlu_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;SCALARS;LINK")
  if(NOT arg_SCALARS)
    set(arg_SCALARS any)
  endif()
  list(REMOVE_ITEM arg_SCALARS "" ${ORDLU_TEST_SKIPS_SCALARS})
  foreach(scalar IN LISTS arg_SCALARS)
    string(REGEX REPLACE "_any$" "" test ${name}_${scalar})
    add_executable(test_${test} ${arg_SOURCES})
    target_link_libraries(test_${test} PRIVATE ${arg_LINK} ordlu_test_support_${scalar})
    add_dependencies(unit_tests test_${test})
    add_test(NAME ${test} COMMAND test_${test})
    # Tests start more threads than there are cores, and threads that spin would starve the others.
    set_tests_properties(${test} PROPERTIES LABELS unit ENVIRONMENT OMP_WAIT_POLICY=passive)
  endforeach()
endfunction()

file(GLOB folders RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS */CMakeLists.txt)
list(TRANSFORM folders REPLACE "/CMakeLists.txt$" "")
list(REMOVE_ITEM folders support install)
# Last, because it borrows from the Python and MPI tests.
foreach(folder IN LISTS folders ITEMS install)
  add_subdirectory(${folder})
endforeach()
