# The wheel carries its own OpenBLAS, taken from the build requirement scipy-openblas32. Its symbols
# have a prefix and Python loads it privately, so it cannot clash with another BLAS in the process.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.SABIModule)

execute_process(
  COMMAND ${Python_EXECUTABLE} -c [[
from importlib.metadata import files
print(*(f.locate() for f in files("scipy-openblas32") if ".so" in f.name or "LICENSE" in f.name),
      sep=";", end="")]]
  OUTPUT_VARIABLE openblas_files COMMAND_ERROR_IS_FATAL ANY)
install(FILES ${openblas_files} DESTINATION ordlu/openblas COMPONENT python)

list(FILTER openblas_files INCLUDE REGEX "/libscipy_openblas[^/]*$")
add_library(BLAS::BLAS SHARED IMPORTED)
set_target_properties(BLAS::BLAS PROPERTIES IMPORTED_LOCATION ${openblas_files})
