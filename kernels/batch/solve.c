/* Substitution on register tiles. The backward sweep is the forward one on reversed views. */
#include "kernels/batch/routines.h"
#include "kernels/batch/tile.h"
#include "kernels/batch/transfer.h"

/* A lower triangle, with a unit diagonal where `pivots` is NULL. */
typedef struct {
    grid entries;
    const divisors *pivots;
    int64_t order, pivot_step;
} triangle;

INLINE void sweep_rows(int rows, int cols, const triangle *l, int64_t first, grid x) {
    lane_tile t;
    get_tile(&t, rows, cols, grid_from(x, first, 0));
    subtract_terms(&t, grid_from(l->entries, first, 0), x, first);
    substitute_tile(&t, grid_from(l->entries, first, first),
                    l->pivots ? l->pivots + first * l->pivot_step : NULL, l->pivot_step);
    put_tile(&t, grid_from(x, first, 0));
}

INLINE void sweep_columns(int cols, const triangle *l, grid x) {
    WITH_CONSTANT(first_side(l->order), SIDE, sweep_rows, cols, l, 0, x);
    ROLLED for (int64_t first = first_side(l->order); first < l->order; first += SIDE) {
        sweep_rows(SIDE, cols, l, first, x);
    }
}

/* X = inverse(L) X */
static __attribute__((noinline)) void sweep(const triangle *l, const grid *x, int64_t cols) {
    const triangle lower = *l;
    int64_t j = 0;
    ROLLED for (; j + SIDE <= cols; j += SIDE) {
        sweep_columns(SIDE, &lower, grid_from(*x, 0, j));
    }
    ROLLED for (; j < cols; j++) {
        sweep_columns(1, &lower, grid_from(*x, 0, j));
    }
}

/* X = inverse(U) X, for the upper triangle of `u` */
INLINE void sweep_back(grid u, const divisors *pivots, int64_t n, grid x, int64_t cols) {
    const grid reversed = {grid_from(u, n - 1, n - 1).data, -u.row, -u.column};
    const grid upside_down = {grid_from(x, n - 1, 0).data, -x.row, x.column};
    sweep(&(triangle){reversed, pivots ? pivots + n - 1 : NULL, n, -1}, &upside_down, cols);
}

INLINE lane_set find_divisors(grid lu, int64_t n, divisors *pivots) {
    lane_set declined = 0;
    ROLLED for (int64_t k = 0; k < n; k++) {
        pivots[k] = divisors_of(checked_pivot(get(lu, k, k), &declined));
    }
    return declined;
}

static void conjugate_packed(scalar *packed, int64_t entries) {
    for (int64_t k = 0; k < entries; k++) {
        scalar *imaginary = packed + k * WIDTH + IM * LANES;
        store(imaginary, -load(imaginary));
    }
}

static lane_set solve_group(ordlu_transpose op, const batch *factors, const batch *b,
                            scalar *scratch) {
    const int64_t n = factors->rows;
    const bool transposing = op != ORDLU_NO_TRANSPOSE;
    /* A^H x = b is A' conj(x) = conj(b). */
    const bool conjugating = IS_COMPLEX && op == ORDLU_CONJUGATE_TRANSPOSE;
    const grid stored = readable_grid(factors, scratch);
    const grid lu = transposing ? transposed_grid(stored) : stored;
    divisors pivots[LARGEST_LANE_ORDER];
    const lane_set declined = find_divisors(lu, n, pivots);

    scalar *packed = scratch + n * n * WIDTH;
    for (int64_t j = 0; j < b->cols; j += SOLVE_COLUMNS) {
        const batch strip = {batch_at(*b, 0, j, 0), n, min64(SOLVE_COLUMNS, b->cols - j), b->count,
                             b->strides};
        const grid x = packed_grid(strip, packed);
        KERNEL(pack)(&strip, packed);
        if (conjugating)
            conjugate_packed(packed, n * strip.cols);
        sweep(&(triangle){lu, transposing ? pivots : NULL, n, 1}, &x, strip.cols);
        sweep_back(lu, transposing ? NULL : pivots, n, x, strip.cols);
        if (conjugating)
            conjugate_packed(packed, n * strip.cols);
        KERNEL(unpack)(&strip, packed, declined);
    }
    return declined;
}

bool KERNEL(solve_batch)(ordlu_transpose op, const batch *lu, const batch *b, scalar *scratch,
                         ordlu_int *info) {
    lane_set any = 0;
    for (int64_t first = 0; first < lu->count; first += WIDTH) {
        const int64_t end = min64(first + WIDTH, lu->count);
        const batch factors = matrix_range(*lu, first, end), sides = matrix_range(*b, first, end);
        const lane_set declined = solve_group(op, &factors, &sides, scratch);
        record_info(info + first, end - first, declined);
        any |= declined;
    }
    return any != 0;
}

/* Solves A X = I. The forward sweep skips the zeros above each strip's diagonal. */
static lane_set invert_group(const batch *group, scalar *scratch) {
    const int64_t n = group->rows;
    const grid lu = readable_grid(group, scratch), x = packed_grid(*group, scratch + n * n * WIDTH);
    divisors pivots[LARGEST_LANE_ORDER];
    const lane_set declined = find_divisors(lu, n, pivots);

    for (int64_t j = 0; j < n; j += SIDE) {
        const int64_t cols = min64(SIDE, n - j);
        for (int64_t k = j; k < j + cols; k++) {
            ROLLED for (int64_t i = 0; i < n; i++) {
                put(x, i, k, make_lanes(splat(0), splat(0)));
            }
            put(x, k, k, make_lanes(splat(1), splat(0)));
        }
        const grid from_diagonal = grid_from(x, j, j);
        sweep(&(triangle){grid_from(lu, j, j), NULL, n - j, 1}, &from_diagonal, cols);
        sweep_back(lu, pivots, n, grid_from(x, 0, j), cols);
    }
    KERNEL(unpack)(group, x.data, declined);
    return declined;
}

bool KERNEL(invert_batch)(const batch *lu, scalar *scratch, ordlu_int *info) {
    lane_set any = 0;
    for (int64_t first = 0; first < lu->count; first += WIDTH) {
        const batch group = matrix_range(*lu, first, min64(first + WIDTH, lu->count));
        const lane_set declined = invert_group(&group, scratch);
        record_info(info + first, group.count, declined);
        any |= declined;
    }
    return any != 0;
}
