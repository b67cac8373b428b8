/* The routines for band storage of one instruction set and scalar type. None touches a corner. */
#ifndef ORDLU_KERNELS_BAND_KERNELS_H
#define ORDLU_KERNELS_BAND_KERNELS_H

#include "base/band.h"
#include "kernels/kernels.h"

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
} band_kernels;

extern const band_kernels TYPED(band_kernels_portable), TYPED(band_kernels_avx2),
    TYPED(band_kernels_avx512);

#endif
