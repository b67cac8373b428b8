/* C -= A B */
#include "kernels/routines.h"
#include "kernels/tile.h"

/* Packing pays from this many columns of C on, and takes so many of A at a time. */
enum { PACKED_WIDTH = 32, PACKED_DEPTH = 192 };

/* The entries in a cache line. */
enum { LINE = 64 / sizeof(scalar) };

INLINE void update_rows(tile_height height, const matrix *a, const strip *b, const strip *c,
                        int64_t row) {
    tile t;
    load_tile(height, &t, c, row);
    update_tile(height, &t, a->data + row, a->stride, b, a->cols);
    store_tile(height, &t, c, row);
}

INLINE void update_column_rows(tile_height height, const matrix *a, const scalar *b, scalar *c,
                               int64_t row) {
    vec sum[TILE_VECTORS];
    EACH_VECTOR(v, height) {
        sum[v] = load_vector(height, c + row, v);
    }
    for (int64_t k = 0; k < a->cols; k++) {
        EACH_VECTOR(v, height) {
            const vec left = load_vector(height, a->data + row + k * a->stride, v);
            sum[v] = subtract_multiple(sum[v], left, broadcast_from(b + k));
        }
    }
    EACH_VECTOR(v, height) {
        store_vector(height, c + row, v, sum[v]);
    }
}

INLINE void prefetch_rows(const scalar *column, bool to_first_level) {
    UNROLLED for (int i = 0; i < TILE_ROWS + LINE - 1; i += LINE) {
        const scalar *entry = column + (i < TILE_ROWS ? i : TILE_ROWS - 1);
        if (to_first_level)
            __builtin_prefetch(entry, 0, 3);
        else
            __builtin_prefetch(entry, 0, 2);
    }
}

/* For TILE_ROWS rows of a wide C. Their part of A is packed once, and stays in the first-level
 * cache whatever its stride and alignment. Meanwhile the next tile of C and the next rows of A,
 * `ahead` entries on, are fetched a little at a time. */
static void update_from_packed(matrix a, matrix b, matrix c, int64_t ahead) {
    const tile_height height = full_height(TILE_VECTORS);
    _Alignas(VECTOR_BYTES) scalar packed[TILE_ROWS * PACKED_DEPTH];
    for (int64_t k = 0; k < a.cols; k++) {
        EACH_VECTOR(v, height) {
            store_vector(height, packed + k * TILE_ROWS, v,
                         load_vector(height, a.data + k * a.stride, v));
        }
    }
    const int64_t part = divide_up(a.cols, TILE_COLS);
    for (int64_t j = 0, fetched = 0; j < c.cols; j += TILE_COLS) {
        const strip right = strip_at(b, j), target = strip_at(c, j);
        const scalar *next = j + 2 * TILE_COLS <= c.cols ? at(c, 0, j + TILE_COLS) : c.data + ahead;
        tile t;
        load_tile(height, &t, &target, 0);
        ROLLED for (int64_t k = 0; k < a.cols; next += c.stride) {
            prefetch_rows(next, true);
            if (fetched < a.cols)
                prefetch_rows(a.data + ahead + fetched++ * a.stride, false);
            const int64_t end = min64(k + part, a.cols);
            update_tile_from(height, &t, packed + k * TILE_ROWS, TILE_ROWS, &right, k, end);
            k = end;
        }
        store_tile(height, &t, &target, 0);
    }
}

static int64_t even_share(int64_t whole, int64_t most) {
    return divide_up(whole, divide_up(whole, most));
}

/* In blocks of B that stay in the second-level cache. */
static void update_by_packing(matrix a, matrix b, matrix c) {
    enum { B_BYTES = 600 * 1024 };
    const int64_t depth = even_share(a.cols, PACKED_DEPTH);
    const int64_t width = round_up(even_share(c.cols, B_BYTES / sizeof(scalar) / depth), TILE_COLS);
    for (int64_t j = 0; j < c.cols; j += width)
        for (int64_t k = 0; k < a.cols; k += depth) {
            const matrix right = block(b, k, j, min64(depth, a.cols - k), min64(width, c.cols - j));
            for (int64_t i = 0; i < c.rows; i += TILE_ROWS)
                update_from_packed(block(a, i, k, TILE_ROWS, right.rows), right,
                                   block(c, i, j, TILE_ROWS, right.cols),
                                   i + TILE_ROWS < c.rows ? TILE_ROWS : 0);
        }
}

void KERNEL(update)(matrix a, matrix b, matrix c) {
    c.row_major = false;
    const int64_t packed_rows = c.cols >= PACKED_WIDTH ? c.rows / TILE_ROWS * TILE_ROWS : 0;
    if (packed_rows > 0 && a.cols > 0)
        update_by_packing(row_range(a, 0, packed_rows), b, row_range(c, 0, packed_rows));
    for (int64_t j = 0; j < c.cols; j += TILE_COLS) {
        const strip right = strip_at(b, j), target = strip_at(c, j);
        if (target.cols == 1) {
            for (int64_t i = packed_rows; i < c.rows; i += TILE_ROWS)
                WITH_HEIGHT(c.rows - i, update_column_rows, &a, right.column[0], target.column[0],
                            i);
        } else {
            for (int64_t i = packed_rows; i < c.rows; i += TILE_ROWS)
                WITH_HEIGHT(c.rows - i, update_rows, &a, &right, &target, i);
        }
    }
}
