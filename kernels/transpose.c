/* Copies and comparisons across the diagonal, a square of registers at a time. */
#include "kernels/routines.h"
#include "kernels/square.h"

/* The lines of a block of this order stay in the first-level cache on both sides. */
enum { BLOCK = 32 };

INLINE void load_transposed(vec square[LANES], const matrix *a, int64_t i, int64_t j, int64_t rows,
                            int64_t cols, bool conjugating) {
    load_crosswise(square, a->data + i + j * a->stride, a->stride, rows, cols);
    EACH_LANE(k) {
        square[k] = IS_COMPLEX && conjugating ? conjugated(square[k]) : square[k];
    }
}

INLINE void copy_square(const matrix *from, const matrix *to, int64_t i, int64_t j, int64_t rows,
                        int64_t cols, bool conjugating) {
    vec square[LANES];
    load_transposed(square, from, i, j, rows, cols, conjugating);
    store_square(square, to->data + j + i * to->stride, to->stride, cols, rows);
}

static void copy_transposed(matrix from, matrix to, bool conjugating) {
    for (int64_t first = 0; first < from.cols; first += BLOCK)
        for (int64_t i = 0; i < from.rows; i += LANES)
            for (int64_t j = first; j < min64(first + BLOCK, from.cols); j += LANES) {
                if (i + LANES <= from.rows && j + LANES <= from.cols)
                    copy_square(&from, &to, i, j, LANES, LANES, conjugating);
                else
                    copy_square(&from, &to, i, j, from.rows - i, from.cols - j, conjugating);
            }
}

void KERNEL(copy)(matrix from, matrix to, bool conjugating) {
    const matrix source = as_stored(from), target = as_stored(to);
    if (from.row_major != to.row_major) {
        copy_transposed(source, target, conjugating);
        return;
    }
    for (int64_t j = 0; j < source.cols; j++) {
        const scalar *line = source.data + j * source.stride;
        scalar *copy = target.data + j * target.stride;
        ROLLED for (int64_t i = 0; i < source.rows; i += LANES) {
            const vec x = load_up_to(line + i, source.rows - i);
            store_up_to(copy + i, source.rows - i, IS_COMPLEX && conjugating ? conjugated(x) : x);
        }
    }
}

INLINE void exchange_squares(const matrix *a, int64_t i, int64_t j, int64_t rows, int64_t cols) {
    vec lower[LANES];
    load_transposed(lower, a, i, j, rows, cols, false);
    if (i != j)
        copy_square(a, a, j, i, cols, rows, false);
    store_square(lower, a->data + j + i * a->stride, a->stride, cols, rows);
}

void KERNEL(transpose_in_place)(matrix square) {
    const int64_t n = square.rows;
    for (int64_t first = 0; first < n; first += BLOCK)
        for (int64_t i = first; i < n; i += LANES)
            for (int64_t j = first; j <= i && j < first + BLOCK; j += LANES) {
                if (i + LANES <= n)
                    exchange_squares(&square, i, j, LANES, LANES);
                else
                    exchange_squares(&square, i, j, n - i, n - j);
            }
}

INLINE bit_vec differences(const matrix *a, const matrix *b, int64_t i, int64_t j, int64_t rows,
                           int64_t cols) {
    vec mirrored[LANES], square[LANES];
    load_transposed(mirrored, b, j, i, cols, rows, true);
    load_square(square, a->data + i + j * a->stride, a->stride, rows, cols);
    bit_vec differs = {0};
    EACH_LANE(k) {
        differs |= (bit_vec)(square[k] != mirrored[k]);
    }
    return differs;
}

bool KERNEL(are_adjoint)(matrix a, matrix b) {
    enum { AHEAD = 2 * LANES };
    bit_vec differs = {0};
    for (int64_t i = 0; i < a.rows; i += LANES)
        for (int64_t j = 0; j < a.cols; j += LANES) {
            /* B's lines are too short for the hardware to foresee. */
            EACH_LANE(k) {
                __builtin_prefetch(b.data + j + min64(i + AHEAD + k, a.rows - 1) * b.stride, 0, 2);
            }
            if (i + LANES <= a.rows && j + LANES <= a.cols)
                differs |= differences(&a, &b, i, j, LANES, LANES);
            else
                differs |= differences(&a, &b, i, j, a.rows - i, a.cols - j);
        }
    return largest_real(select_bits(differs, splat(1), splat(0))) == 0;
}
