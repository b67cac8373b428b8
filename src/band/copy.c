#include "band/copy.h"

/* Columns that go together, so that both layouts use whole cache lines. */
enum { STRIP_COLUMNS = 32 };

void TYPED(copy_band)(band from, band to) {
    const int64_t from_step = from.down + from.right, to_step = to.down + to.right;
    for (int64_t strip = 0; strip < from.cols; strip += STRIP_COLUMNS)
        for (int64_t offset = -from.above; offset <= from.below; offset++) {
            const int64_t first = max64(strip, -offset);
            const int64_t end = min64(min64(strip + STRIP_COLUMNS, from.cols), from.rows - offset);
            if (first >= end)
                continue;
            const scalar *source = band_at(from, first + offset, first);
            scalar *target = band_at(to, first + offset, first);
            for (int64_t k = 0; k < end - first; k++)
                target[k * to_step] = source[k * from_step];
        }
}

void TYPED(fill_band)(band a, scalar value) {
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = band_top(a, j); i < band_bottom(a, j); i++)
            *band_at(a, i, j) = value;
}
