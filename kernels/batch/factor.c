/* Bordering on register tiles: each step adds a few rows and columns to a factored square. A chain
 * of divisions ends every step. While it runs, the processor has work that does not depend on it:
 * the loads and the first tiles of the next border. The caller's memory changes only once every
 * pivot of a group is known. */
#include "kernels/batch/routines.h"
#include "kernels/batch/tile.h"

/* Where the side of a tile is made of whole pieces, a stack needs no packing. */
enum { READS_STACKS = PIECES > 1 && SIDE *PARTS % PIECE == 0 };

typedef enum { FROM_GRID, FROM_COLUMNS, FROM_ROWS } source_kind;

/* A group on its way from `a` to `lu`. In a stack, `a` is the first matrix. */
typedef struct {
    source_kind kind;
    grid a, lu;
    const lane_offsets *offsets;
    divisors *pivots;
} factoring;

INLINE void get_stack_tile(lane_tile t, bool by_rows, grid from, const lane_offsets *offsets) {
    const int lines = by_rows ? t.rows : t.cols, reals = (by_rows ? t.cols : t.rows) * PARTS;
    from = opaque(by_rows ? transposed_grid(from) : from);
    EACH(line, 0, lines) {
        vec x[PIECE];
        EACH(k, 0, reals) {
            if (k % PIECE == 0)
                load_piece((const real *)from.data + k, offsets, PIECE, x);
            (by_rows ? &t.at[line][k / PARTS] : &t.at[k / PARTS][line])->part[k % PARTS] =
                x[k % PIECE];
        }
        from = next_column(from);
    }
}

/* The tile at (i, j), less its first `depth` terms. */
INLINE void get_updated(lane_tile t, const factoring *f, int64_t i, int64_t j, int64_t depth) {
    if (!READS_STACKS || f->kind == FROM_GRID)
        get_tile(t, grid_from(f->a, i, j));
    else if (f->kind == FROM_COLUMNS)
        get_stack_tile(t, false, grid_from(f->a, i, j), f->offsets);
    else
        get_stack_tile(t, true, grid_from(f->a, i, j), f->offsets);
    subtract_terms(t, grid_from(f->lu, i, 0), grid_from(f->lu, 0, j), depth);
}

/* T = T inverse(U) */
INLINE void solve_for_lower(lane_tile t, grid u, const divisors *pivots) {
    EACH(k, 0, t.cols) {
        EACH(i, 0, t.rows) {
            t.at[i][k] = divide_lanes(t.at[i][k], &pivots[k], false);
        }
        EACH(j, k + 1, t.cols) {
            const lanes right = get(u, k, j);
            EACH(i, 0, t.rows) {
                t.at[i][j] = subtract_term(t.at[i][j], t.at[i][k], right);
            }
        }
    }
}

/* The two tiles of the border at `border` that face the `side` pivots from `first` on. */
INLINE void solve_border(int side, const factoring *f, int64_t first, int64_t border) {
    const grid diagonal = grid_from(f->lu, first, first);
    tile_entries entries;
    const lane_tile lower = {SIDE, side, entries}, upper = {side, SIDE, entries};
    get_updated(lower, f, border, first, first);
    solve_for_lower(lower, opaque(diagonal), f->pivots + first);
    put_tile(lower, grid_from(f->lu, border, first));

    get_updated(upper, f, first, border, first);
    substitute_tile(upper, diagonal, NULL, 0);
    put_tile(upper, grid_from(f->lu, first, border));
}

INLINE lane_set factor_corner(int side, const factoring *f, int64_t first, bool ends_matrix) {
    lane_set declined = 0;
    tile_entries entries;
    const lane_tile t = {side, side, entries};
    get_updated(t, f, first, first, first);
    EACH(k, 0, side) {
        t.at[k][k] = checked_pivot(t.at[k][k], &declined);
        if (k < side - 1 || !ends_matrix) {
            const divisors pivot = divisors_of(t.at[k][k]);
            eliminate_in_tile(t, k, &pivot, ends_matrix);
            if (!ends_matrix)
                f->pivots[first + k] = pivot;
        }
    }
    put_tile(t, grid_from(f->lu, first, first));
    return declined;
}

/* Row 0 has not changed. */
INLINE void copy_back(grid lu, grid a, int64_t n) {
    for (int64_t i = 1; i < n; i++) {
        grid from = grid_from(lu, i, 0), to = grid_from(a, i, 0);
        UNROLLED_BY_FOUR for (int64_t j = 0; j < n; j++) {
            put(to, 0, 0, get(from, 0, j));
            to = next_column(to);
        }
    }
}

INLINE source_kind kind_of(batch a, const route *way) {
    if (!READS_STACKS || a.rows < SIDE || way->step != 1 || a.strides.matrix == 1)
        return FROM_GRID;
    return goes_by_rows(a) ? FROM_ROWS : FROM_COLUMNS;
}

INLINE void fetch_lines(const group *g, source_kind kind, int64_t first, int64_t end) {
    prefetch_lines(g, first, end);
    if (kind == FROM_GRID && !is_grid(g))
        KERNEL(pack_lines)(g, first, end);
}

lane_set KERNEL(factor_group)(const group_plan *plan, int64_t first, int64_t count) {
    const batch a = plan->task->a;
    const group g = {&plan->a, batch_at(a, 0, 0, first), plan->packed, count};
    const source_kind kind = kind_of(a, g.way);
    const lane_offsets offsets = offsets_of(count, a.strides.matrix);
    divisors pivots[LARGEST_LANE_ORDER];
    const grid in_stack = {g.data, a.strides.row, a.strides.column};
    const factoring f = {kind, kind == FROM_GRID ? source_grid(&g) : in_stack,
                         packed_grid(g.packed), &offsets, pivots};
    const int64_t n = a.rows;
    const int odd = first_side(n);

    fetch_lines(&g, kind, 0, odd);
    lane_set declined = WITH_CONSTANT(odd, SIDE, factor_corner, &f, 0, odd == n);
    ROLLED for (int64_t border = odd; border < n; border += SIDE) {
        fetch_lines(&g, kind, border, border + SIDE);
        WITH_CONSTANT(odd, SIDE, solve_border, &f, 0, border);
        ROLLED for (int64_t k = odd; k < border; k += SIDE) {
            solve_border(SIDE, &f, k, border);
        }
        declined |= border + SIDE == n ? factor_corner(SIDE, &f, border, true)
                                       : factor_corner(SIDE, &f, border, false);
    }
    if (is_grid(&g) && !declined)
        copy_back(f.lu, f.a, n);
    else
        KERNEL(unpack)(&g, declined);
    return declined;
}
