/* A square block with one column to a register, which can be transposed there. */
#ifndef ORDLU_KERNELS_SQUARE_H
#define ORDLU_KERNELS_SQUARE_H

#include "kernels/vector.h"

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is the name that it declares
#define EACH_LANE(k) UNROLLED for (int k = 0; k < LANES; k++)

INLINE void transpose_square(vec columns[LANES]) {
    UNROLLED for (int level = 0; level < 4; level++) {
        const int distance = 1 << level;
        EACH_LANE(k) {
            if (distance < LANES && !(k & distance))
                cross_reals(&columns[k], &columns[k | distance], distance * PARTS);
        }
    }
}

/* Of a column-major array, of which at most LANES rows and columns are taken. The rest is 0. */
INLINE void load_square(vec columns[LANES], const scalar *from, int64_t stride, int64_t rows,
                        int64_t cols) {
    EACH_LANE(k) {
        columns[k] = k < cols ? load_up_to(from + k * stride, rows) : splat(0);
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
