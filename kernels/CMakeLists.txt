include(CheckSymbolExists)
check_symbol_exists(__x86_64__ "" ORDLU_X86_KERNELS)
if(ORDLU_X86_KERNELS)
  target_compile_definitions(ordlu_internal INTERFACE ORDLU_X86_KERNELS)
endif()

# The same sources, once per instruction set and scalar type. Only these files get the flags of an
# instruction set, so one binary runs on any processor of its architecture.
function(ordlu_add_kernels name)
  set(common SCALARS s d c z SOURCES ${ARGN} OPTIONS)
  ordlu_add_objects(${name}_portable ${common} -DVECTOR_BYTES=16)
  if(ORDLU_X86_KERNELS)
    ordlu_add_objects(${name}_avx2 ${common} -DVECTOR_BYTES=32 -mavx2 -mfma)
    ordlu_add_objects(${name}_avx512 ${common} -DVECTOR_BYTES=64 -mavx512f -mavx512dq -mavx512vl -mfma)
  endif()
endfunction()

ordlu_add_objects(draws SCALARS s d c z SOURCES draws.c)
ordlu_add_kernels(kernels
  factor.c lines.c probes.c scan.c solve_lower.c solve_upper.c table.c transpose.c update.c)
foreach(folder batch band band_solve solve)
  add_subdirectory(${folder})
endforeach()
