/* Where a matrix is zero for good. With no row exchanges, a row stays as it is until the panels
 * reach its first entry that is not zero, and a column until the pivots reach the row of its own.
 */
#ifndef ORDLU_ENGINE_ENVELOPE_H
#define ORDLU_ENGINE_ENVELOPE_H

#include "arithmetic/arithmetic.h"
#include "base/arena.h"
#include "engine/blocking.h"

/* Rows, and columns, share their first entries in blocks of this many. */
enum { ENVELOPE_BLOCK = 16 };

/* By block, no further than the diagonal. NULL where nothing is known. */
typedef struct {
    int64_t *first_column, *first_row;
} envelope;

envelope TYPED(carve_envelope)(arena *from, int64_t rows, int64_t cols);

/* NaN is not zero. A dense matrix shows itself in its first row and column. Where `lower_only`, the
 * upper triangle is taken to mirror the lower one. */
void TYPED(find_envelope)(const envelope *bounds, arithmetic math, int threads, matrix a,
                          bool lower_only);

/* The order of a dense matrix whose steps update about as much. */
int64_t TYPED(envelope_order)(const envelope *bounds, int64_t rows, int64_t cols);

/* The first run of lines in `range` whose `first_entry` is below `limit`; empty at the range's end
 * where there is none. Lines below `always` count whatever their first entry is. */
static inline span next_run(const int64_t *first_entry, int64_t limit, int64_t always, span range) {
    if (!first_entry)
        return range;
    int64_t i = range.first;
    while (i < range.end && i >= always && first_entry[i / ENVELOPE_BLOCK] >= limit)
        i = round_up(i + 1, ENVELOPE_BLOCK);
    const int64_t first = min64(i, range.end);
    while (i < range.end && (i < always || first_entry[i / ENVELOPE_BLOCK] < limit))
        i = round_up(i + 1, ENVELOPE_BLOCK);
    return (span){first, min64(i, range.end)};
}

/* The end of the last such run, or the range's first line where there is none. */
static inline int64_t last_run_end(const int64_t *first_entry, int64_t limit, span range) {
    int64_t end = range.end;
    while (first_entry && end > range.first && first_entry[(end - 1) / ENVELOPE_BLOCK] >= limit)
        end = (end - 1) / ENVELOPE_BLOCK * ENVELOPE_BLOCK;
    return max64(end, range.first);
}

/* A line whose first entry is below some limit lies less than this far past that limit. */
static inline int64_t farthest_from_diagonal(const int64_t *first_entry, int64_t lines) {
    int64_t farthest = first_entry ? 0 : lines;
    for (int64_t start = 0; first_entry && start < lines; start += ENVELOPE_BLOCK)
        farthest = max64(farthest, start + ENVELOPE_BLOCK - first_entry[start / ENVELOPE_BLOCK]);
    return farthest;
}

#endif
