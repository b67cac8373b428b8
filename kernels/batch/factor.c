/* Crout's order on register tiles: each entry takes all its terms in one stay in registers. The
 * caller's memory changes only once every pivot of the group is known. */
#include "kernels/batch/routines.h"
#include "kernels/batch/tile.h"
#include "kernels/batch/transfer.h"

/* Leaves the checked pivots on the diagonal, and sets the divisors of all but the last. */
INLINE void factor_tile(lane_tile *t, bool ends_matrix, divisors *pivots, lane_set *declined) {
    const int side = t->rows;
    EACH(k, side) {
        t->at[k][k] = checked_pivot(t->at[k][k], declined);
        if (k < side - 1)
            pivots[k] = divisors_of(t->at[k][k]);
        EACH(i, side) {
            if (i > k) {
                t->at[i][k] = divide_lanes(t->at[i][k], &pivots[k], ends_matrix && k == side - 2);
                EACH(j, side) {
                    if (j > k)
                        t->at[i][j] = subtract_term(t->at[i][j], t->at[i][k], t->at[k][j]);
                }
            }
        }
    }
}

/* T = T inverse(U) */
INLINE void solve_for_lower(lane_tile *t, grid u, const divisors *pivots) {
    EACH(k, t->cols) {
        EACH(i, t->rows) {
            t->at[i][k] = divide_lanes(t->at[i][k], &pivots[k], false);
        }
        EACH(j, t->cols) {
            if (j > k) {
                const lanes right = get(u, k, j);
                EACH(i, t->rows) {
                    t->at[i][j] = subtract_term(t->at[i][j], t->at[i][k], right);
                }
            }
        }
    }
}

INLINE void get_updated(lane_tile *t, int rows, int cols, grid a, grid lu, int64_t i, int64_t j,
                        int64_t depth) {
    get_tile(t, rows, cols, grid_from(a, i, j));
    subtract_terms(t, grid_from(lu, i, 0), grid_from(lu, 0, j), depth);
}

/* Finds `side` columns of L and rows of U, from `first` on. */
INLINE lane_set eliminate(int side, int64_t first, int64_t n, grid a, grid lu) {
    const grid diagonal = grid_from(lu, first, first);
    lane_set declined = 0;
    divisors pivots[SMALL_ORDER];
    lane_tile t;
    get_updated(&t, side, side, a, lu, first, first, first);
    factor_tile(&t, first + side == n, pivots, &declined);
    put_tile(&t, diagonal);
    if (first + side == n)
        return declined;

    pivots[side - 1] = divisors_of(t.at[side - 1][side - 1]);
    ROLLED for (int64_t next = first + side; next < n; next += SIDE) {
        get_updated(&t, side, SIDE, a, lu, first, next, first);
        substitute_tile(&t, diagonal, NULL, 0);
        put_tile(&t, grid_from(lu, first, next));

        get_updated(&t, SIDE, side, a, lu, next, first, first);
        solve_for_lower(&t, diagonal, pivots);
        put_tile(&t, grid_from(lu, next, first));
    }
    return declined;
}

static __attribute__((noinline)) lane_set factor_group(const batch *group, scalar *scratch) {
    const int64_t n = group->rows;
    const grid a = readable_grid(group, scratch), lu = packed_grid(*group, scratch);
    lane_set declined = WITH_CONSTANT(first_side(n), SIDE, eliminate, 0, n, a, lu);
    ROLLED for (int64_t first = first_side(n); first < n; first += SIDE) {
        declined |= eliminate(SIDE, first, n, a, lu);
    }
    KERNEL(unpack)(group, scratch, declined);
    return declined;
}

bool KERNEL(factor_batch)(const batch *a, scalar *scratch, ordlu_int *info) {
    lane_set any = 0;
    for (int64_t first = 0; first < a->count; first += WIDTH) {
        const batch group = matrix_range(*a, first, min64(first + WIDTH, a->count));
        const lane_set declined = factor_group(&group, scratch);
        record_info(info + first, group.count, declined);
        any |= declined;
    }
    return any != 0;
}
