/* Keeps subnormal numbers, on which x86 processors can be a hundred times slower, out of the
 * elimination of a large matrix wherever they cannot matter. */
#ifndef ORDLU_ARITHMETIC_SUBNORMALS_H
#define ORDLU_ARITHMETIC_SUBNORMALS_H

#include "arithmetic/arithmetic.h"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

/* Whether `a` is large and square, its first row or column decays towards the subnormal range, no
 * entry is above the fourth root of the range and no diagonal entry below its inverse. Taking a
 * subnormal number as zero then changes A by far less than one rounding of its diagonal. */
bool TYPED(may_flush)(arithmetic math, matrix a);

/* The power of two that lifts a large matrix whose entries are all tiny towards 1; otherwise 1. */
real TYPED(lifting_factor)(arithmetic math, matrix a);

/* Multiplies by `factor`, except below the diagonal in the first `lower_columns` columns. */
void TYPED(scale_all_but_lower)(matrix a, int64_t lower_columns, real factor);

/* Where `wanted`, this thread takes subnormal numbers as zero between these two calls. The second
 * gets what the first returned. */
#ifdef __SSE2__
enum { FLUSH_BITS = 0x8040 };

static inline unsigned begin_flushing(bool wanted) {
    const unsigned added = wanted ? FLUSH_BITS & ~_mm_getcsr() : 0;
    if (added)
        _mm_setcsr(_mm_getcsr() | added);
    return added;
}

static inline void end_flushing(unsigned added) {
    if (added)
        _mm_setcsr(_mm_getcsr() & ~added);
}
#else
static inline unsigned begin_flushing(bool wanted) {
    (void)wanted;
    return 0;
}

static inline void end_flushing(unsigned added) {
    (void)added;
}
#endif

#endif
