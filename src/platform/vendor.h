/* What ordlu knows of each BLAS: how to keep it on one thread, and how many may be inside it. */
#ifndef ORDLU_PLATFORM_VENDOR_H
#define ORDLU_PLATFORM_VENDOR_H

#include <limits.h>
#include <stdbool.h>

enum { ANY_NUMBER = INT_MAX };

typedef struct {
    int callers; /* that it can serve at once */
    /* Lower and restore a thread count that the whole process shares; NULL if it has none that is
     * safe to change under a running call. */
    void (*lower)(void), (*restore)(void);
    /* Only one thread at a time may be in ordlu_lower_own_threads or ordlu_restore_own_threads. */
    bool needs_turns;
    /* It did not recognize the processor, and runs kernels from before AVX. */
    bool has_old_kernels;
    /* Its GEMM is known to give the same bits when C is cut between cells of the engine's lattice:
     * anywhere in real double precision, and otherwise between stored columns. */
    bool keeps_bits_when_cut;
} blas_vendor;

/* The BLAS that answers ordlu's calls, which need not be the one that it was linked to. Call this
 * once before any lock is taken: the first call takes the dynamic loader's. */
const blas_vendor *ordlu_blas_vendor(void);

/* Lower and restore the counts that the calling thread has to itself. They do not nest. */
void ordlu_lower_own_threads(void);
void ordlu_restore_own_threads(void);

/* Asks the BLAS whether its integers have 64 bits. */
bool ordlu_blas_has_wide_integers(void);

/* Makes the BLAS take the buffer that it keeps for one caller. */
void ordlu_warm_blas(void);

#endif
