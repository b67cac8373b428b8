/* A block of a grid held in registers. Its shape must be constant once inlined. */
#ifndef ORDLU_BATCH_TILE_H
#define ORDLU_BATCH_TILE_H

#include "kernels/batch/lanes.h"

#if VECTOR_BYTES == 64 || defined(__aarch64__)
enum { SIDE = IS_COMPLEX ? 3 : 4 };
#else
enum { SIDE = IS_COMPLEX ? 2 : 3 };
#endif

/* Matrices up to this order have code of their own, and are one tile. */
enum { SMALL_ORDER = IS_COMPLEX ? 3 : 5 };

typedef struct {
    int rows, cols;
    lanes at[SMALL_ORDER][SMALL_ORDER];
} lane_tile;

#define EACH(i, end) EACH_BELOW(i, SMALL_ORDER, end)

/* Evaluates step(size, ...) with the constant that equals `size`, from 1 to `most`. */
#define WITH_CONSTANT(size, most, step, ...)                                                       \
    ((most) >= 5 && (size) == 5   ? step(5, __VA_ARGS__)                                           \
     : (most) >= 4 && (size) == 4 ? step(4, __VA_ARGS__)                                           \
     : (most) >= 3 && (size) == 3 ? step(3, __VA_ARGS__)                                           \
     : (size) == 2                ? step(2, __VA_ARGS__)                                           \
                                  : step(1, __VA_ARGS__))

/* The odd block comes first, where it needs no update, so that all the others are whole. */
INLINE int first_side(int64_t n) {
    return (int)((n - 1) % SIDE) + 1;
}

INLINE void get_tile(lane_tile *t, int rows, int cols, grid from) {
    t->rows = rows;
    t->cols = cols;
    EACH(j, cols) {
        EACH(i, rows) {
            t->at[i][j] = get(from, i, j);
        }
    }
}

INLINE void put_tile(const lane_tile *t, grid to) {
    EACH(j, t->cols) {
        EACH(i, t->rows) {
            put(to, i, j, t->at[i][j]);
        }
    }
}

/* T -= A B */
INLINE void subtract_terms(lane_tile *t, grid a, grid b, int64_t depth) {
    ROLLED for (int64_t k = 0; k < depth; k++) {
        lanes left[SMALL_ORDER];
        EACH(i, t->rows) {
            left[i] = get(a, i, k);
        }
        EACH(j, t->cols) {
            const lanes right = get(b, k, j);
            EACH(i, t->rows) {
                t->at[i][j] = subtract_term(t->at[i][j], left[i], right);
            }
        }
    }
}

/* T = inverse(L) T. L's diagonal is `pivots`, or 1 where that is NULL. Pivots are `step` apart. */
INLINE void substitute_tile(lane_tile *t, grid l, const divisors *pivots, int64_t step) {
    EACH(k, t->rows) {
        if (pivots) {
            EACH(j, t->cols) {
                t->at[k][j] = divide_lanes(t->at[k][j], pivots + k * step, false);
            }
        }
        EACH(i, t->rows) {
            if (i > k) {
                const lanes multiplier = get(l, i, k);
                EACH(j, t->cols) {
                    t->at[i][j] = subtract_term(t->at[i][j], multiplier, t->at[k][j]);
                }
            }
        }
    }
}

#endif
