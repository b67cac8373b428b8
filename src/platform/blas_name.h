/* The names and the integers of the BLAS's Fortran interface. */
#ifndef ORDLU_PLATFORM_BLAS_NAME_H
#define ORDLU_PLATFORM_BLAS_NAME_H

#include "ordlu_config.h"

/* The program may bring a BLAS of another width than ordlu was built for. Integers go by reference,
 * so where the low half comes first, one of 64 bits serves both. */
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
typedef int64_t blas_int;
#else
typedef ordlu_int blas_int;
#endif

/* Some builds put a prefix on every symbol. */
#ifndef ORDLU_BLAS_PREFIX
#define ORDLU_BLAS_PREFIX
#endif

#define BLAS_JOIN_EXPANDED(prefix, name) prefix##name
#define BLAS_JOIN(prefix, name) BLAS_JOIN_EXPANDED(prefix, name)
#define BLAS_NAME(name) BLAS_JOIN(ORDLU_BLAS_PREFIX, name)

#endif
