/* Keeps subnormal numbers, on which x86 processors can be a hundred times slower, out of the
 * elimination of a large matrix wherever they cannot matter. */
#ifndef ORDLU_SUBNORMALS_H
#define ORDLU_SUBNORMALS_H

#include "arithmetic.h"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

/* Whether `a` is large and square, with every diagonal entry within the fourth root of the range.
 * Taking a subnormal number as zero then changes it by less than the range's root, relative to
 * those. */
bool TYPED(may_flush)(matrix a);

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
