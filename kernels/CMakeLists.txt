# The same sources, once per instruction set and scalar type. Only these files get the flags of an
# instruction set, so one binary runs on any processor of its architecture.
function(ordlu_add_kernels set)
  ordlu_add_objects(kernels_${set} SCALARS s d c z OPTIONS ${ARGN}
    SOURCES factor.c lines.c probes.c scan.c solve_lower.c solve_upper.c table.c transpose.c update.c)
endfunction()

ordlu_add_objects(draws SCALARS s d c z SOURCES draws.c)
ordlu_add_kernels(portable -DVECTOR_BYTES=16)

include(CheckSymbolExists)
check_symbol_exists(__x86_64__ "" ORDLU_X86_KERNELS)
if(ORDLU_X86_KERNELS)
  target_compile_definitions(ordlu_internal INTERFACE ORDLU_X86_KERNELS)
  ordlu_add_kernels(avx2 -DVECTOR_BYTES=32 -mavx2 -mfma)
  ordlu_add_kernels(avx512 -DVECTOR_BYTES=64 -mavx512f -mavx512dq -mavx512vl -mfma)
endif()

add_subdirectory(batch)
