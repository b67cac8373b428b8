/* A block of a matrix held in registers, and the steps that the kernels take on it. */
#ifndef ORDLU_TILE_H
#define ORDLU_TILE_H

#include "kernels/vector.h"

enum { TILE_ROWS = TILE_VECTORS * LANES };

typedef struct {
    vec column[TILE_COLS][TILE_VECTORS];
} tile;

/* `vectors` and `partial` must be constants once inlined. */
typedef struct {
    int vectors;
    bool partial; /* whether the last vector is masked */
    int rows;
    mask last;
} tile_height;

INLINE tile_height full_height(int vectors) {
    return (tile_height){vectors, false, vectors * LANES, first_lanes(LANES)};
}

INLINE tile_height partial_height(int vectors, int64_t rows) {
    return (tile_height){vectors, true, (int)rows, first_lanes((int)rows - (vectors - 1) * LANES)};
}

/* Calls step(height, ...) for the first min(rows, TILE_ROWS) rows. */
#define WITH_HEIGHT(rows, step, ...)                                                               \
    ((rows) >= TILE_ROWS ? step(full_height(TILE_VECTORS), __VA_ARGS__)                            \
     : TILE_VECTORS > 2 && (rows) > 2 * (int64_t)LANES                                             \
         ? step(partial_height(TILE_VECTORS, rows), __VA_ARGS__)                                   \
     : (rows) > LANES ? step(partial_height(2, rows), __VA_ARGS__)                                 \
                      : step(partial_height(1, rows), __VA_ARGS__))

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name that they declare
#define EACH_COLUMN(c) UNROLLED for (int c = 0; c < TILE_COLS; c++)
#define EACH_VECTOR(v, height)                                                                     \
    UNROLLED for (int v = 0; v < TILE_VECTORS; v++) if (v < (height).vectors)
// NOLINTEND(bugprone-macro-parentheses)

/* Up to TILE_COLS columns. A narrower strip repeats its last one, which keeps branches out of the
 * inner loop. */
typedef struct {
    scalar *column[TILE_COLS];
    int cols;
} strip;

INLINE strip strip_at(matrix a, int64_t first_column) {
    strip s;
    s.cols = (int)min64(TILE_COLS, a.cols - first_column);
    scalar *column = a.data + first_column * a.stride;
    EACH_COLUMN(c) {
        s.column[c] = column;
        column += c + 1 < s.cols ? a.stride : 0;
    }
    return s;
}

INLINE vec load_vector(tile_height height, const scalar *column, int v) {
    const scalar *from = column + (ptrdiff_t)v * LANES;
    return height.partial && v == height.vectors - 1 ? load_masked(from, height.last) : load(from);
}

INLINE void store_vector(tile_height height, scalar *column, int v, vec x) {
    scalar *to = column + (ptrdiff_t)v * LANES;
    if (height.partial && v == height.vectors - 1)
        store_masked(to, height.last, x);
    else
        store(to, x);
}

INLINE void load_tile(tile_height height, tile *t, const strip *s, int64_t row) {
    EACH_COLUMN(c) {
        EACH_VECTOR(v, height) {
            t->column[c][v] = load_vector(height, s->column[c] + row, v);
        }
    }
}

INLINE void store_tile(tile_height height, const tile *t, const strip *s, int64_t row) {
    EACH_COLUMN(c) {
        if (c < s->cols) {
            EACH_VECTOR(v, height) {
                store_vector(height, s->column[c] + row, v, t->column[c][v]);
            }
        }
    }
}

/* T -= A B, where A starts at the tile's rows and B is the rows of a strip from `first` to `end`.
 */
INLINE void update_tile_from(tile_height height, tile *t, const scalar *a, int64_t lda,
                             const strip *b, int64_t first, int64_t end) {
    ROLLED for (int64_t k = first; k < end; k++, a += lda) {
        /* Hides that k counts, or GCC steps a pointer for each column. */
        __asm__("" : "+r"(k));
        vec left[TILE_VECTORS];
        EACH_VECTOR(v, height) {
            left[v] = load_vector(height, a, v);
        }
        EACH_COLUMN(c) {
            const broadcast right = broadcast_from(b->column[c] + k);
            EACH_VECTOR(v, height) {
                t->column[c][v] = subtract_multiple(t->column[c][v], left[v], right);
            }
        }
    }
}

INLINE void update_tile(tile_height height, tile *t, const scalar *a, int64_t lda, const strip *b,
                        int64_t depth) {
    update_tile_from(height, t, a, lda, b, 0, depth);
}

/* Subtracts from one column of a tile its entry at (v, lane) times the multipliers, from v on. */
INLINE void eliminate_below(tile_height height, vec column[TILE_VECTORS], int v, int lane,
                            const vec multipliers[TILE_VECTORS]) {
    const broadcast entry = broadcast_lane(column[v], lane);
    EACH_VECTOR(below, height) {
        if (below >= v)
            column[below] = subtract_multiple(column[below], multipliers[below], entry);
    }
}

#endif
