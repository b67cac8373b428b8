find_package(Python 3.11 REQUIRED COMPONENTS Interpreter)
include(${CMAKE_CURRENT_LIST_DIR}/RequireGil.cmake)

# The wheel carries its own OpenBLAS, taken from the build requirement scipy-openblas32. Its symbols
# have a prefix and Python loads it privately, so it cannot clash with another BLAS in the process.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.SABIModule)

# The copy also gets a name of its own. threadpoolctl knows libraries by their names, and raising
# this one's limit would start a pool of threads that nothing uses.
set(openblas_folder ${PROJECT_BINARY_DIR}/openblas)
file(MAKE_DIRECTORY ${openblas_folder})
execute_process(
  COMMAND ${Python_EXECUTABLE} -c [[
from importlib.metadata import files
from pathlib import Path

for file in files("scipy-openblas32"):
    if file.name.startswith("libscipy_openblas"):
        old, new = file.name.encode() + b"\0", b"libordlu_blas.so"
        library = file.read_binary()
        assert library.count(old) == 1, "expected the name once, as the soname"
        Path(new.decode()).write_bytes(library.replace(old, new.ljust(len(old), b"\0")))
    elif ".so" in file.name or "LICENSE" in file.name:
        Path(file.name).write_bytes(file.read_binary())
]]
  WORKING_DIRECTORY ${openblas_folder} COMMAND_ERROR_IS_FATAL ANY)
install(DIRECTORY ${openblas_folder} DESTINATION ordlu COMPONENT python)

add_library(BLAS::BLAS SHARED IMPORTED)
set_target_properties(BLAS::BLAS PROPERTIES IMPORTED_LOCATION ${openblas_folder}/libordlu_blas.so)
