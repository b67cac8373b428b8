# The tests run on the package as pip installs it, in an environment of its own with NumPy, SciPy
# and pandas from PyPI.
find_package(Python3 3.11 COMPONENTS Interpreter Development.Module)
if(NOT Python3_FOUND)
  message(WARNING "The Python package is not tested: that needs Python 3.11 or later, with headers")
  return()
endif()

# Never built: it gives clang-tidy and editors the extension's compiler flags.
file(GLOB extension_sources ${PROJECT_SOURCE_DIR}/src/python/*.c)
add_library(ordlu_python_flags OBJECT EXCLUDE_FROM_ALL ${extension_sources})
target_link_libraries(ordlu_python_flags PRIVATE ordlu_internal Python3::Module)

set(build_environment CC=${CMAKE_C_COMPILER})
if(CMAKE_C_COMPILER_LAUNCHER)
  # From a folder beside this build the relative paths are the same, so ccache has the objects.
  list(APPEND build_environment CMAKE_C_COMPILER_LAUNCHER=${CMAKE_C_COMPILER_LAUNCHER}
       SKBUILD_BUILD_DIR=${PROJECT_BINARY_DIR}-wheel)
endif()

set(venv ${CMAKE_CURRENT_BINARY_DIR}/venv)
add_test(NAME python_venv COMMAND Python3::Interpreter -m venv ${venv})
add_test(NAME python_install
         COMMAND ${venv}/bin/python -m pip install --quiet --no-compile --disable-pip-version-check
                 "${PROJECT_SOURCE_DIR}[test]")
add_test(NAME python COMMAND ${venv}/bin/python -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(python_venv PROPERTIES FIXTURES_SETUP python_venv)
set_tests_properties(python_install PROPERTIES FIXTURES_REQUIRED python_venv
                     FIXTURES_SETUP python_package ENVIRONMENT "${build_environment}")
set_tests_properties(python PROPERTIES FIXTURES_REQUIRED python_package
                     ENVIRONMENT OMP_WAIT_POLICY=passive)
