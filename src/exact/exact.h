/* The pivots in exact arithmetic: the same elimination, on residues modulo random primes. */
#ifndef ORDLU_EXACT_EXACT_H
#define ORDLU_EXACT_EXACT_H

#include "exact/input.h"
#include "ordlu.h"

/* Writes each column's pivot row, or -1, and reports progress up to `progress_end`. Call it with
 * the BLAS kept serial and the number of threads read before. */
ordlu_status ordlu_exact_pivots(exact_input a, int threads, const ordlu_options *options,
                                double progress_end, int64_t *pivot_row);

#endif
