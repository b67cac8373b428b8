#include "band/copy.h"

#include "arithmetic/arithmetic.h"

/* Columns that go together, so that both layouts use whole cache lines. */
enum { STRIP_COLUMNS = 32 };

/* In band storage, whole diagonals of some columns are a dense block of the array. */
static bool has_dense_diagonals(band a) {
    return a.down == 1 || a.down + a.right == 1;
}

/* Of the columns from `first` to `end`: the diagonals that lie from `top` to `bottom` below. */
static matrix diagonals_of(band a, int64_t first, int64_t end, int64_t top, int64_t bottom) {
    return (matrix){band_at(a, first + top, first), bottom - top, end - first,
                    a.down == 1 ? a.right + 1 : a.down, a.down != 1};
}

static void copy_diagonal(band from, band to, int64_t first, int64_t end, int64_t offset) {
    for (int64_t j = max64(first, -offset); j < min64(end, from.rows - offset); j++)
        *band_at(to, j + offset, j) = *band_at(from, j + offset, j);
}

void TYPED(copy_band)(band from, band to) {
    const kernel_table *kernels = TYPED(active_kernels)();
    const bool by_blocks = has_dense_diagonals(from) && has_dense_diagonals(to);
    for (int64_t first = 0; first < from.cols; first += STRIP_COLUMNS) {
        const int64_t end = min64(first + STRIP_COLUMNS, from.cols);
        const int64_t top = max64(-from.above, -first);
        const int64_t bottom = by_blocks ? max64(top, min64(from.below, from.rows - end) + 1) : top;
        if (top < bottom)
            kernels->copy(diagonals_of(from, first, end, top, bottom),
                          diagonals_of(to, first, end, top, bottom), false);
        for (int64_t offset = max64(-from.above, 1 - end); offset < top; offset++)
            copy_diagonal(from, to, first, end, offset);
        for (int64_t offset = bottom; offset <= min64(from.below, from.rows - first); offset++)
            copy_diagonal(from, to, first, end, offset);
    }
}

void TYPED(fill_band)(band a, scalar value) {
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = band_top(a, j); i < band_bottom(a, j); i++)
            *band_at(a, i, j) = value;
}
