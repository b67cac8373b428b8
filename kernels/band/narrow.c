/* Elimination of a narrow band, one column at a time. */
#include "kernels/band/routines.h"
#include "kernels/band/scalar.h"

/* The column at `pivot` has `below` entries under it, and the row `above` entries to its right. */
INLINE void eliminate_by_scalars(scalar *pivot, int64_t right, int64_t below, int64_t above) {
    const divisor d = divisor_of(*pivot);
    for (int64_t i = 1; i <= below; i++) {
        const scalar l = pivot[i] = quotient_of(pivot[i], &d);
        scalar *column = pivot;
        ROLLED for (int64_t k = 0; k < above; k++) {
            column += right;
            column[i] = less_product(column[i], l, *column);
        }
    }
}

/* For `vectors` vectors of rows from `first` on. The last ends at `end`, and may overlap the one
 * before it. */
INLINE void eliminate_rows(int vectors, scalar *pivot, const divisor *d, int64_t right,
                           int64_t first, int64_t end, int64_t above) {
    enum { MOST_VECTORS = 3 };
    vec l[MOST_VECTORS], rest[MOST_VECTORS];
#define EACH_PART(v) UNROLLED for (int v = 0; v < MOST_VECTORS; v++) if (v < vectors)
#define PART(column, v) ((column) + ((v) == vectors - 1 ? end - LANES : first + (int64_t)(v)*LANES))
    EACH_PART(v) {
        l[v] = divide_soon(load(PART(pivot, v)), d);
    }
    scalar *column = pivot;
    ROLLED for (int64_t k = 0; k < above; k++) {
        column += right;
        const broadcast u = broadcast_from(column);
        EACH_PART(v) {
            rest[v] = subtract_multiple(load(PART(column, v)), l[v], u);
        }
        EACH_PART(v) {
            store(PART(column, v), rest[v]);
        }
    }
    EACH_PART(v) {
        store(PART(pivot, v), l[v]);
    }
}

INLINE void eliminate_by_vectors(scalar *pivot, int64_t right, int64_t below, int64_t above) {
    const divisor d = divisor_of(*pivot);
    const int64_t end = below + 1, two = 2 * (int64_t)LANES;
    int64_t first = 1;
    for (; end - first > two + LANES; first += two)
        eliminate_rows(2, pivot, &d, right, first, first + two, above);
    if (end - first > two)
        eliminate_rows(3, pivot, &d, right, first, end, above);
    else if (end - first > LANES)
        eliminate_rows(2, pivot, &d, right, first, end, above);
    else
        eliminate_rows(1, pivot, &d, right, first, end, above);
}

int64_t KERNEL(factor_narrow_band)(band a, int64_t steps) {
    for (int64_t k = 0; k < steps; k++) {
        scalar *pivot = a.data + k * (a.right + 1);
        if (!is_ordinary(*pivot))
            return k;
        const int64_t below = min64(a.below, a.rows - k - 1), above = min64(a.above, a.cols - k - 1);
        if (below < LANES)
            eliminate_by_scalars(pivot, a.right, below, above);
        else
            eliminate_by_vectors(pivot, a.right, below, above);
    }
    return steps;
}
