/* The routines for band storage of one instruction set and scalar type. None touches a corner. */
#ifndef ORDLU_KERNELS_BAND_KERNELS_H
#define ORDLU_KERNELS_BAND_KERNELS_H

#include "base/band.h"
#include "kernels/kernels.h"

enum { SLIM_WIDTH = 2 };

static inline bool is_slim(band a) {
    return min64(a.below, a.above) >= 1 && max64(a.below, a.above) <= SLIM_WIDTH;
}

/* The noise estimate of a slim band. Side 0 is the rows, and side 1 the columns. */
typedef struct {
    bool hermitian; /* as in a diagonal_rule */
    int64_t first_term;
    const scalar *scales[2]; /* from the first pivot on */
    /* The lines that earlier terms have reached; on return, the sizes and probes of the next ones. */
    scalar lines[2][NOISE_FIELDS][SLIM_WIDTH];
    /* In the units that `carry` returns: what every pivot must exceed; on return, the weakest. */
    real weakest;
    real largest_term, largest_scaled; /* on return: the largest entry of any term l u' */
} slim_watch;

typedef struct {
    /* Copy between a column-major band, from (i, j) on, and a column-major block. Outside the band
     * the block is loaded with zeros, and is not stored. */
    void (*load_block)(const band *a, int64_t i, int64_t j, const matrix *to);
    void (*store_block)(const band *a, int64_t i, int64_t j, const matrix *from);

    /* For each row i from `first` to `end`, sets largest[i] to its largest_part; NaN is largest.
     * Unless `weight` is NULL, weighted[i] gets the same with column j scaled by weight[j], which
     * holds a real in both parts. A complex result may lie in either part. */
    void (*largest_in_rows)(band a, int64_t first, int64_t end, scalar *largest,
                            const scalar *weight, scalar *weighted);

    /* Eliminates up to `steps` diagonal pivots of a column-major band and leaves the Schur
     * complement. It stops at the first that is not ordinary, and returns how many it did. */
    int64_t (*factor_narrow)(band a, int64_t steps);
    /* The same for a slim band in any layout. It also stops where the matrix cuts a term short. */
    int64_t (*factor_slim)(band a, int64_t steps);
    /* The same with the noise, and it also stops at a weak pivot or an overflow. NULL if complex. */
    int64_t (*watch_slim)(band a, int64_t steps, slim_watch *watch);
} band_kernels;

extern const band_kernels TYPED(band_kernels_portable), TYPED(band_kernels_avx2),
    TYPED(band_kernels_avx512);

#endif
