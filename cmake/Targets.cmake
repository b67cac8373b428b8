# The shared and the static library, both made of the object files that ordlu_add_objects adds.

configure_file(${CMAKE_CURRENT_LIST_DIR}/ordlu_config.h.in
               ${PROJECT_BINARY_DIR}/include/ordlu_config.h)

# What code that includes the headers of src/ and kernels/ compiles with.
add_library(ordlu_internal INTERFACE)
target_include_directories(ordlu_internal INTERFACE
  ${PROJECT_SOURCE_DIR}/include ${PROJECT_BINARY_DIR}/include
  ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR})
# Kernels fuse multiply and add by name; fusing elsewhere would make results depend on inlining.
target_compile_options(ordlu_internal INTERFACE -ffp-contract=off -fno-math-errno)
if(ORDLU_OPENMP)
  target_link_libraries(ordlu_internal INTERFACE OpenMP::OpenMP_C)
else()
  target_compile_options(ordlu_internal INTERFACE -Wno-unknown-pragmas)
endif()

# Hidden visibility misses the locks that OpenMP makes, and whatever a static BLAS defines.
include(CheckLinkerFlag)
function(ordlu_export_only_own_names target)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/exports.map)
  check_linker_flag(C LINKER:--version-script=${script} ORDLU_HAS_VERSION_SCRIPT)
  if(ORDLU_HAS_VERSION_SCRIPT)
    target_link_options(${target} PRIVATE LINKER:--version-script=${script})
  endif()
endfunction()

# Exports nothing from the archives that the target links, where the linker can be told so.
function(ordlu_hide_archives target)
  check_linker_flag(C LINKER:--exclude-libs,ALL ORDLU_HAS_EXCLUDE_LIBS)
  if(ORDLU_HAS_EXCLUDE_LIBS)
    target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL)
  endif()
endfunction()

# In a run path, the folder of the file itself.
if(APPLE)
  set(ORDLU_ORIGIN @loader_path)
else()
  set(ORDLU_ORIGIN $ORIGIN)
endif()

add_library(ordlu SHARED)
ordlu_export_only_own_names(ordlu)
add_library(ordlu_static STATIC)
add_library(ordlu::ordlu ALIAS ordlu)
add_library(ordlu::ordlu_static ALIAS ordlu_static)
set_target_properties(ordlu PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
foreach(library ordlu ordlu_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME ordlu LINKER_LANGUAGE C)
  target_include_directories(${library} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)
  target_link_libraries(${library} PRIVATE
    $<BUILD_INTERFACE:BLAS::BLAS> $<BUILD_INTERFACE:Threads::Threads> $<BUILD_INTERFACE:m>
    $<BUILD_INTERFACE:${CMAKE_DL_LIBS}>)
  if(ORDLU_OPENMP)
    target_link_libraries(${library} PRIVATE $<BUILD_INTERFACE:OpenMP::OpenMP_C>)
  endif()
endforeach()

# ordlu_add_objects(<name> SOURCES ... [SCALARS s d c z] [INTO <target>...] [OPTIONS <flag>...]
#                   [LINK <library>...])
# Compiles the sources, once per scalar type if any are given, into the targets: both libraries by
# default. ORDLU_TEST_SKIPS_SCALARS leaves types out, for quick unit tests, and ORDLU_SKIPS_OBJECTS
# the names that match it, for the demo. The libraries are then incomplete.
function(ordlu_add_objects name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;SCALARS;INTO;OPTIONS;LINK")
  if(NOT arg_INTO)
    set(arg_INTO ordlu ordlu_static)
  endif()
  if(NOT arg_SCALARS)
    set(arg_SCALARS any)
  endif()
  foreach(scalar IN LISTS arg_SCALARS)
    set(objects ordlu_${name}_${scalar})
    string(TOUPPER ${scalar} letter)
    add_library(${objects} OBJECT ${arg_SOURCES})
    target_compile_definitions(${objects} PRIVATE ORDLU_SCALAR_${letter})
    target_compile_options(${objects} PRIVATE ${arg_OPTIONS})
    target_link_libraries(${objects} PRIVATE ordlu_internal ${arg_LINK})
    if(scalar IN_LIST ORDLU_TEST_SKIPS_SCALARS
       OR (ORDLU_SKIPS_OBJECTS AND name MATCHES "${ORDLU_SKIPS_OBJECTS}"))
      continue()
    endif()
    foreach(target IN LISTS arg_INTO)
      target_sources(${target} PRIVATE $<TARGET_OBJECTS:${objects}>)
    endforeach()
  endforeach()
endfunction()
