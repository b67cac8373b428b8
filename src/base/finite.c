#include "base/finite.h"

#include "base/error.h"

/* x * 0 is 0 for a finite x and NaN otherwise; unlike a test of each entry, it vectorizes. */
static bool all_finite(const real *x, int64_t count) {
    real sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t i = 0; i < count; i++)
        sum += x[i] * 0;
    return sum == 0;
}

ordlu_pivot TYPED(find_not_finite)(matrix a, bool in_memory_order) {
    const matrix stored = as_stored(a);
    ordlu_pivot first = {-1, -1};
    if (is_empty(a) ||
        (stored.stride == stored.rows && all_finite((const real *)a.data, a.rows * a.cols * PARTS)))
        return first;
    for (int64_t k = 0, length = stored.rows; k < stored.cols && length > 0; k++) {
        const scalar *line = at(stored, 0, k);
        if (all_finite((const real *)line, length * PARTS))
            continue;
        int64_t i = 0;
        while (is_finite(line[i]))
            i++;
        first = a.row_major ? (ordlu_pivot){k, i} : (ordlu_pivot){i, k};
        /* A later row comes first only with an earlier column. */
        length = a.row_major && !in_memory_order ? i : 0;
    }
    return first;
}

ordlu_status TYPED(fail_not_finite)(const char *name, ordlu_pivot where, scalar entry) {
    return ordlu_fail_not_finite(name, where.row, where.column,
                                 isnan(real_part(entry)) || isnan(imaginary_part(entry)));
}
