/* The routines behind one table of band_kernels, which states their contracts. */
#ifndef ORDLU_KERNELS_BAND_ROUTINES_H
#define ORDLU_KERNELS_BAND_ROUTINES_H

#include "kernels/band/kernels.h"
#include "kernels/vector.h"

void KERNEL(load_band_block)(const band *a, int64_t i, int64_t j, const matrix *to);
void KERNEL(store_band_block)(const band *a, int64_t i, int64_t j, const matrix *from);
void KERNEL(largest_in_band_rows)(band a, int64_t first, int64_t end, scalar *largest,
                                  const scalar *weight, scalar *weighted);
int64_t KERNEL(factor_narrow_band)(band a, int64_t steps, narrow_watch *watch);
int64_t KERNEL(factor_slim_band)(band a, int64_t steps);
int64_t KERNEL(watch_slim_band)(band a, int64_t steps, slim_watch *watch);

#endif
