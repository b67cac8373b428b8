/* Some builds of the BLAS put a prefix on every symbol. */
#ifndef ORDLU_PLATFORM_BLAS_NAME_H
#define ORDLU_PLATFORM_BLAS_NAME_H

#ifndef ORDLU_BLAS_PREFIX
#define ORDLU_BLAS_PREFIX
#endif

#define BLAS_JOIN_EXPANDED(prefix, name) prefix##name
#define BLAS_JOIN(prefix, name) BLAS_JOIN_EXPANDED(prefix, name)
#define BLAS_NAME(name) BLAS_JOIN(ORDLU_BLAS_PREFIX, name)

#endif
