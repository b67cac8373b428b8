/* What ordlu knows of each BLAS: how to keep it on one thread, and how many may be inside it. */
#ifndef ORDLU_PLATFORM_VENDOR_H
#define ORDLU_PLATFORM_VENDOR_H

#include <limits.h>
#include <stdbool.h>

enum { ANY_NUMBER = INT_MAX };

typedef struct {
    int callers; /* that it can serve at once */
    /* Lower and restore a thread count that the whole process shares; NULL if it has none. */
    void (*lower)(void), (*restore)(void);
    /* Each sets a count of the calling thread alone, and returns the previous one. Never NULL. */
    int (*swap_own_threads)(int count), (*swap_openmp_threads)(int count);
    /* It did not recognize the processor, and runs kernels from before AVX. */
    bool has_old_kernels;
} blas_vendor;

/* The BLAS that answers ordlu's calls, which need not be the one that it was linked to. Call this
 * once before any lock is taken: the first call takes the dynamic loader's. */
const blas_vendor *ordlu_blas_vendor(void);

/* Makes the BLAS take the buffer that it keeps for one caller. */
void ordlu_warm_blas(void);

#endif
