/* A square block with one column to a register, which can be transposed there. */
#ifndef ORDLU_KERNELS_SQUARE_H
#define ORDLU_KERNELS_SQUARE_H

#include "kernels/vector.h"

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is the name that it declares
#define EACH_LANE(k) UNROLLED for (int k = 0; k < LANES; k++)

/* Transposes each block of `order` lanes within itself. */
INLINE void transpose_blocks(vec columns[LANES], int order) {
    UNROLLED for (int level = 0; level < 4; level++) {
        const int distance = 1 << level;
        EACH_LANE(k) {
            if (distance < order && !(k & distance))
                cross_reals(&columns[k], &columns[k | distance], distance * PARTS);
        }
    }
}

INLINE void transpose_square(vec columns[LANES]) {
    transpose_blocks(columns, LANES);
}

/* Of a column-major array, of which at most LANES rows and columns are taken. The rest is 0. */
INLINE void load_square(vec columns[LANES], const scalar *from, int64_t stride, int64_t rows,
                        int64_t cols) {
    EACH_LANE(k) {
        columns[k] = k < cols ? load_up_to(from + k * stride, rows) : splat(0);
    }
}

/* The same, transposed. The loads of a whole square take over one round of the shuffles. */
INLINE void load_crosswise(vec columns[LANES], const scalar *from, int64_t stride, int64_t rows,
                           int64_t cols) {
    enum { HALF = LANES > 1 ? LANES / 2 : 1 };
    if (LANES > 1 && __builtin_constant_p(rows + cols) && rows == LANES && cols == LANES) {
        EACH_LANE(k) {
            const scalar *low = from + k % HALF * stride + (k - k % HALF);
            columns[k] = load_halves((const real *)low, (const real *)(low + HALF * stride));
        }
        transpose_blocks(columns, HALF);
    } else {
        load_square(columns, from, stride, rows, cols);
        transpose_square(columns);
    }
}

INLINE void store_square(const vec columns[LANES], scalar *to, int64_t stride, int64_t rows,
                         int64_t cols) {
    EACH_LANE(k) {
        if (k < cols)
            store_up_to(to + k * stride, rows, columns[k]);
    }
}

INLINE vec conjugated(vec x) {
    bit_vec imaginary_signs = {0};
    UNROLLED for (int i = 1; i < REALS; i += 2) {
        imaginary_signs[i] = IS_COMPLEX ? ((bit_vec)splat(-(real)0))[0] : 0;
    }
    return (vec)((bit_vec)x ^ imaginary_signs);
}

#endif
