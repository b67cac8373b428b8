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
    tile_entries entries;
    const lane_tile t = {rows, cols, entries};
    get_tile(t, grid_from(x, first, 0));
    subtract_terms(t, grid_from(l->entries, first, 0), x, first);
    substitute_tile(t, grid_from(l->entries, first, first),
                    l->pivots ? l->pivots + first * l->pivot_step : NULL, l->pivot_step);
    put_tile(t, grid_from(x, first, 0));
}

INLINE void sweep_columns(int cols, const triangle *l, grid x) {
    const int odd = first_side(l->order);
    WITH_CONSTANT(odd, SIDE, sweep_rows, cols, l, 0, x);
    ROLLED for (int64_t first = odd; first < l->order; first += SIDE) {
        sweep_rows(SIDE, cols, l, first, x);
    }
}

/* X = inverse(L) X, where the rows of X lie `step` apart in packed columns. */
static __attribute__((noinline)) void sweep(const triangle *l, scalar *packed, int64_t step,
                                            int64_t cols) {
    const triangle lower = *l;
    const grid x = {packed, step, packed_grid(packed).column};
    int64_t j = 0;
    ROLLED for (; j + SIDE <= cols; j += SIDE) {
        sweep_columns(SIDE, &lower, opaque(grid_from(x, 0, j)));
    }
    ROLLED for (; j < cols; j++) {
        sweep_columns(1, &lower, opaque(grid_from(x, 0, j)));
    }
}

INLINE void sweep_forward(grid l, const divisors *pivots, int64_t n, grid x, int64_t cols) {
    sweep(&(triangle){l, pivots, n, 1}, x.data, x.row, cols);
}

INLINE void sweep_back(grid u, const divisors *pivots, int64_t n, grid x, int64_t cols) {
    const grid reversed = {grid_from(u, n - 1, n - 1).data, -u.row, -u.column};
    sweep(&(triangle){reversed, pivots ? pivots + n - 1 : NULL, n, -1}, grid_from(x, n - 1, 0).data,
          -x.row, cols);
}

INLINE lane_set find_divisors(grid lu, int64_t n, divisors *pivots) {
    lane_set declined = 0;
    ROLLED for (int64_t k = 0; k < n; k++) {
        pivots[k] = divisors_of(checked_pivot(get(lu, k, k), &declined));
    }
    return declined;
}

INLINE grid read_factors(const group_plan *plan, int64_t first, int64_t count) {
    const group g = {&plan->a, batch_at(plan->task->a, 0, 0, first), plan->packed, count};
    if (!is_grid(&g))
        pack(&g);
    return source_grid(&g);
}

static void conjugate_grid(grid x, int64_t rows, int64_t cols) {
    for (int64_t j = 0; j < cols; j++) {
        for (int64_t i = 0; i < rows; i++) {
            const lanes entry = get(x, i, j);
            put(x, i, j, make_lanes(entry.part[RE], -entry.part[IM]));
        }
    }
}

lane_set KERNEL(solve_group)(const group_plan *plan, int64_t first, int64_t count) {
    const batch_task *task = plan->task;
    const int64_t n = task->a.rows;
    const bool transposing = task->transposing;
    /* A^H x = b is A' conj(x) = conj(b). */
    const bool conjugating = IS_COMPLEX && task->conjugating;
    const grid stored = read_factors(plan, first, count);
    const grid lu = transposing ? transposed_grid(stored) : stored;
    const grid x = grid_from(packed_grid(plan->packed), 0, n);
    divisors pivots[LARGEST_LANE_ORDER];
    const lane_set declined = find_divisors(lu, n, pivots);

    for (int64_t j = 0; j < task->b.cols; j += SOLVE_COLUMNS) {
        const int64_t cols = min64(SOLVE_COLUMNS, task->b.cols - j);
        const route *way = cols == SOLVE_COLUMNS ? &plan->whole_strip : &plan->last_strip;
        const group strip = {way, batch_at(task->b, 0, j, first), x.data, count};
        pack(&strip);
        if (conjugating)
            conjugate_grid(x, n, cols);
        sweep_forward(lu, transposing ? pivots : NULL, n, x, cols);
        sweep_back(lu, transposing ? NULL : pivots, n, x, cols);
        if (conjugating)
            conjugate_grid(x, n, cols);
        KERNEL(unpack)(&strip, declined);
    }
    return declined;
}

_Static_assert(SIDE - 2 <= SPARE_COLUMNS, "the last strip of an inverse must fit");

/* Solves A X = I. The forward sweep skips the zeros above each strip's diagonal. */
lane_set KERNEL(invert_group)(const group_plan *plan, int64_t first, int64_t count) {
    const int64_t n = plan->task->a.rows;
    const grid lu = read_factors(plan, first, count);
    const grid x = grid_from(packed_grid(plan->packed), 0, n);
    divisors pivots[LARGEST_LANE_ORDER];
    const lane_set declined = find_divisors(lu, n, pivots);

    for (int64_t j = 0; j < n; j += SIDE) {
        /* A whole strip, filled up with zeros, is faster than two single columns. */
        const int64_t cols = j == n - 1 ? 1 : SIDE;
        for (int64_t k = j; k < j + cols; k++) {
            ROLLED for (int64_t i = 0; i < n; i++) {
                put(opaque(x), i, k, make_lanes(splat(0), splat(0)));
            }
            put(x, k, k, make_lanes(splat(1), splat(0)));
        }
        sweep_forward(grid_from(lu, j, j), NULL, n - j, grid_from(x, j, j), cols);
        sweep_back(lu, pivots, n, grid_from(x, 0, j), cols);
    }
    const group inverses = {&plan->a, batch_at(plan->task->a, 0, 0, first), x.data, count};
    KERNEL(unpack)(&inverses, declined);
    return declined;
}
