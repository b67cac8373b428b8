/* A block of a grid held in registers. */
#ifndef ORDLU_BATCH_TILE_H
#define ORDLU_BATCH_TILE_H

#include "kernels/batch/lanes.h"

/* A square of this side fits in the registers, with the operands of its update. */
#if VECTOR_BYTES == 64 || defined(__aarch64__)
enum { SIDE = IS_COMPLEX ? 3 : 4 };
#else
enum { SIDE = IS_COMPLEX ? 2 : 3 };
#endif

/* A small matrix is one tile, even if it spills. */
enum { LARGEST_SIDE = 8 };

typedef lanes tile_entries[LARGEST_SIDE][LARGEST_SIDE];

/* The shape must be constant once inlined. Clang sees that only if it is kept from the entries. */
typedef struct {
    int rows, cols;
    lanes (*at)[LARGEST_SIDE];
} lane_tile;

/* Evaluates step(size, ...) with the constant that equals `size`, from 1 to `most`. */
#define WITH_CONSTANT(size, most, step, ...)                                                       \
    ((most) >= 8 && (size) == 8   ? step(8, __VA_ARGS__)                                           \
     : (most) >= 7 && (size) == 7 ? step(7, __VA_ARGS__)                                           \
     : (most) >= 6 && (size) == 6 ? step(6, __VA_ARGS__)                                           \
     : (most) >= 5 && (size) == 5 ? step(5, __VA_ARGS__)                                           \
     : (most) >= 4 && (size) == 4 ? step(4, __VA_ARGS__)                                           \
     : (most) >= 3 && (size) == 3 ? step(3, __VA_ARGS__)                                           \
     : (size) == 2                ? step(2, __VA_ARGS__)                                           \
                                  : step(1, __VA_ARGS__))

/* The odd block comes first, where it needs no update, so that all the others are whole. */
INLINE int first_side(int64_t n) {
    return (int)((uint64_t)(n - 1) % SIDE) + 1;
}

INLINE void get_tile(lane_tile t, grid from) {
    from = opaque(from);
    EACH(j, 0, t.cols) {
        EACH(i, 0, t.rows) {
            t.at[i][j] = get(from, i, 0);
        }
        from = next_column(from);
    }
}

INLINE void put_tile(lane_tile t, grid to) {
    to = opaque(to);
    EACH(j, 0, t.cols) {
        EACH(i, 0, t.rows) {
            put(to, i, 0, t.at[i][j]);
        }
        to = next_column(to);
    }
}

/* T -= A B */
INLINE void subtract_terms(lane_tile t, grid a, grid b, int64_t depth) {
    ROLLED for (int64_t k = 0; k < depth; k++) {
        lanes left[SIDE];
        EACH(i, 0, t.rows) {
            left[i] = get(a, i, 0);
        }
        EACH(j, 0, t.cols) {
            const lanes right = get(b, 0, j);
            EACH(i, 0, t.rows) {
                t.at[i][j] = subtract_term(t.at[i][j], left[i], right);
            }
        }
        a = opaque(grid_from(a, 0, 1));
        b = opaque(grid_from(b, 1, 0));
    }
}

/* Step k of the elimination of a square tile. */
INLINE void eliminate_in_tile(lane_tile t, int k, const divisors *pivot, bool ends_matrix) {
    EACH(i, k + 1, t.rows) {
        t.at[i][k] = divide_lanes(t.at[i][k], pivot, ends_matrix && k == t.rows - 2);
        EACH(j, k + 1, t.cols) {
            t.at[i][j] = subtract_term(t.at[i][j], t.at[i][k], t.at[k][j]);
        }
    }
}

/* T = inverse(L) T. L's diagonal is `pivots`, which lie `step` apart, or 1 where that is NULL. */
INLINE void substitute_tile(lane_tile t, grid l, const divisors *pivots, int64_t step) {
    l = opaque(l);
    EACH(k, 0, t.rows) {
        if (pivots) {
            EACH(j, 0, t.cols) {
                t.at[k][j] = divide_lanes(t.at[k][j], pivots + k * step, false);
            }
        }
        EACH(i, k + 1, t.rows) {
            const lanes multiplier = get(l, i, 0);
            EACH(j, 0, t.cols) {
                t.at[i][j] = subtract_term(t.at[i][j], multiplier, t.at[k][j]);
            }
        }
        l = next_column(l);
    }
}

#endif
