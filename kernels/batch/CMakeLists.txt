function(ordlu_add_batch_kernels set)
  ordlu_add_objects(batch_kernels_${set} SCALARS s d c z OPTIONS ${ARGN}
    SOURCES factor.c groups.c small.c solve.c transfer.c)
endfunction()

ordlu_add_batch_kernels(portable -DVECTOR_BYTES=16)
if(ORDLU_X86_KERNELS)
  ordlu_add_batch_kernels(avx2 -DVECTOR_BYTES=32 -mavx2 -mfma)
  ordlu_add_batch_kernels(avx512 -DVECTOR_BYTES=64 -mavx512f -mavx512dq -mavx512vl -mfma)
endif()
