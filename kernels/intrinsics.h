/* The x86 intrinsics that the kernels use. It takes longer to read all of <immintrin.h> than to
 * compile most kernels, so this takes only the parts needed wherever the build found that to work.
 */
#ifndef ORDLU_KERNELS_INTRINSICS_H
#define ORDLU_KERNELS_INTRINSICS_H

#ifdef ORDLU_INTRINSICS_BY_PARTS
#define _IMMINTRIN_H_INCLUDED
#define __IMMINTRIN_H
/* clang-format off */
#include <smmintrin.h>
#include <avxintrin.h>
#include <avx2intrin.h>
#include <fmaintrin.h>
#ifdef __AVX512F__
#include <avx512fintrin.h>
#include <avx512dqintrin.h>
#endif
/* clang-format on */
#else
#include <immintrin.h>
#endif

#endif
