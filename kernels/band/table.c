#include "kernels/band/routines.h"

const band_kernels KERNEL(band_kernels) = {
    .load_block = KERNEL(load_band_block),
    .store_block = KERNEL(store_band_block),
    .largest_in_rows = KERNEL(largest_in_band_rows),
    .factor_narrow = KERNEL(factor_narrow_band),
    .factor_slim = KERNEL(factor_slim_band),
#if !IS_COMPLEX
    .watch_slim = KERNEL(watch_slim_band),
#endif
};
