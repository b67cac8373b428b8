/* The smallest orders, from the caller's memory to registers and back with no loop inside a group.
 * Each entry takes the operations of factor.c or solve.c, in the same order. */
#include "kernels/batch/routines.h"
#include "kernels/batch/tile.h"

/* The largest orders with code of their own. That code grows with the cube of the order, and so
 * does the time of the build. */
enum {
    SMALL_SOLVE = IS_COMPLEX           ? 3
                  : VECTOR_BYTES == 16 ? 4
                                       : 5,
    SMALL_FACTOR = VECTOR_BYTES == 16   ? SMALL_SOLVE
                   : IS_COMPLEX         ? 4
                   : VECTOR_BYTES == 32 ? 6
                                        : LARGEST_SIDE
};

/* Stacks with no padding, or the batch index fastest. */
typedef enum { BY_COLUMNS, BY_ROWS, NEIGHBOURS, OTHER_FORM } group_form;

static group_form form_of(batch a) {
    if (a.strides.matrix == 1)
        return NEIGHBOURS;
    const batch stored = batch_as_stored(a);
    if (a.strides.matrix != a.rows * a.cols || stored.strides.row != 1 ||
        (stored.cols > 1 && stored.strides.column != stored.rows))
        return OTHER_FORM;
    return goes_by_rows(a) ? BY_ROWS : BY_COLUMNS;
}

/* Real number `k` of a matrix in a stack. */
INLINE vec *real_in_stack(lane_tile t, group_form form, int k) {
    const int entry = k / PARTS;
    return form == BY_ROWS ? &t.at[entry / t.cols][entry % t.cols].part[k % PARTS]
                           : &t.at[entry % t.rows][entry / t.rows].part[k % PARTS];
}

INLINE int reals_in(lane_tile t) {
    return t.rows * t.cols * PARTS;
}

INLINE int pieces_in(lane_tile t) {
    return (reals_in(t) + PIECE - 1) / PIECE;
}

/* Pieces cover a matrix of a stack. The first is the short one, and its memory overlaps the next.
 */
INLINE int piece_start(lane_tile t, int piece) {
    return (int)max64(0, reals_in(t) - (pieces_in(t) - piece) * PIECE);
}

INLINE void move_piece(bool loading, lane_tile t, group_form form, scalar *data, int piece) {
    const int start = piece_start(t, piece), end = piece_start(t, piece + 1);
    const int length = reals_in(t) < PIECE ? reals_in(t) : PIECE;
    const lane_offsets offsets = offsets_of(WIDTH, t.rows * t.cols);
    vec x[PIECE];
    if (loading) {
        load_piece((real *)data + start, &offsets, length, x);
        EACH(k, 0, PIECE) {
            if (start + k >= end)
                continue;
            *real_in_stack(t, form, start + k) = x[k];
            if ((start + k) * VECTOR_BYTES % LINE_BYTES == 0)
                prefetch(data, PREFETCH_BYTES + (start + k) * VECTOR_BYTES);
        }
    } else {
        EACH(k, 0, PIECE) {
            x[k] = *real_in_stack(t, form, start + (k < length ? k : 0));
        }
        store_piece((real *)data + start, &offsets, length, 1, x);
    }
}

/* Moves the rows from `first` to `end`, where the batch index runs fastest. */
INLINE void move_rows(bool loading, lane_tile t, grid a, int first, int end) {
    grid rows = opaque(transposed_grid(grid_from(a, first, 0)));
    EACH(i, first, end) {
        EACH(j, 0, t.cols) {
            scalar *entry = grid_from(rows, j, 0).data;
            if (loading)
                t.at[i][j] = load_neighbours(entry);
            else
                store_neighbours(entry, t.at[i][j]);
        }
        rows = next_column(rows);
    }
}

INLINE void move_group(bool loading, lane_tile t, group_form form, grid a) {
    if (form == NEIGHBOURS) {
        move_rows(loading, t, a, 0, t.rows);
        return;
    }
    const int pieces = pieces_in(t);
    EACH(piece, 0, pieces) {
        move_piece(loading, t, form, a.data, piece);
    }
}

INLINE void set_identity(lane_tile t) {
    EACH(j, 0, t.cols) {
        EACH(i, 0, t.rows) {
            t.at[i][j] = make_lanes(splat(i == j), splat(0));
        }
    }
}

INLINE grid group_at(batch a, int64_t first) {
    return opaque((grid){batch_at(a, 0, 0, first), a.strides.row, a.strides.column});
}

/* Turns entry (i, j) of A into that of L or U, given those above it and to its left. */
INLINE void factor_entry(lane_tile t, int i, int j, divisors *pivots, lane_set *declined) {
    EACH(k, 0, t.rows) {
        if (k < i && k < j)
            t.at[i][j] = subtract_term(t.at[i][j], t.at[i][k], t.at[k][j]);
    }
    if (i > j) {
        t.at[i][j] = divide_lanes(t.at[i][j], &pivots[j], j == t.rows - 2);
    } else if (i == j) {
        t.at[i][j] = checked_pivot(t.at[i][j], declined);
        pivots[j] = divisors_of(t.at[i][j]);
    }
}

/* Piece by piece, the factors of the group before go out, and this group comes into their registers
 * and is factored. So the shuffles fill the waits for the divisions. */
INLINE int64_t factor_stack(int n, group_form form, const batch_task *task, int64_t first,
                            int64_t end) {
    tile_entries entries, nowhere;
    const lane_tile t = {n, n, entries};
    const int pieces = pieces_in(t);
    const int unchanged = form == BY_ROWS ? n : 1;
    const batch a = task->a;
    ordlu_int *info = task->info;
    scalar *unstored = (scalar *)nowhere;
    set_identity(t);
    ROLLED for (; first + WIDTH <= end; first += WIDTH) {
        scalar *here = group_at(a, first).data;
        divisors pivots[LARGEST_SIDE];
        lane_set declined = 0;
        EACH(piece, 0, pieces) {
            const int start = piece_start(t, piece) / PARTS,
                      next = piece_start(t, piece + 1) / PARTS;
            if (next > unchanged)
                move_piece(false, t, form, unstored, piece);
            move_piece(true, t, form, here, piece);
            EACH(k, 0, PIECE / PARTS) {
                const int line = (start + k) / n, along = (start + k) % n;
                if (start + k < next)
                    factor_entry(t, form == BY_ROWS ? line : along, form == BY_ROWS ? along : line,
                                 pivots, &declined);
            }
        }
        if (declined)
            return first;
        unstored = here;
        clear_info(info + first);
    }
    move_group(false, t, form, (grid){unstored, 0, 0});
    return first;
}

/* Row 0 does not change, and is loaded one group early. With a count that is a power of two, the
 * entries of a group compete for one set of the cache, and this leaves it to those that are stored.
 */
INLINE int64_t factor_neighbours(int n, const batch_task *task, int64_t first, int64_t end) {
    tile_entries entries, next_entries;
    const lane_tile t = {n, n, entries}, next = {n, n, next_entries};
    const batch a = task->a;
    ordlu_int *info = task->info;
    move_rows(true, next, group_at(a, first), 0, 1);
    ROLLED for (; first + WIDTH <= end; first += WIDTH) {
        const grid here = group_at(a, first);
        EACH(j, 0, n) {
            t.at[0][j] = next.at[0][j];
        }
        move_rows(true, next, group_at(a, first + 2 * WIDTH <= end ? first + WIDTH : first), 0, 1);
        EACH(j, 0, n) {
            compute_now(next.at[0][j]);
        }
        move_rows(true, t, here, 1, n);
        divisors pivots[LARGEST_SIDE];
        lane_set declined = 0;
        EACH(j, 0, n) {
            EACH(i, 0, n) {
                factor_entry(t, i, j, pivots, &declined);
            }
        }
        if (declined)
            break;
        move_rows(false, t, here, 1, n);
        clear_info(info + first);
    }
    return first;
}

/* X = inverse(LU) X. Column j of an `identity` has only zeros above row j. A result that is not
 * finite shows in row 0. It is refused, because which NaN comes out depends on the instructions. */
INLINE bool solve_small(lane_tile lu, lane_tile x, bool identity) {
    const int n = lu.rows;
    lane_set extreme = 0;
    EACH(k, 0, n) {
        extreme |= extreme_lanes(lu.at[k][k]);
    }
    if (extreme)
        return false;
    EACH(k, 0, n) {
        const int nonzero_columns = identity ? k + 1 : x.cols;
        EACH(i, k + 1, n) {
            EACH(j, 0, nonzero_columns) {
                x.at[i][j] = subtract_term(x.at[i][j], lu.at[i][k], x.at[k][j]);
            }
        }
    }
    EACH(step, 0, n) {
        const int k = n - 1 - step;
        const divisors pivot = divisors_of(lu.at[k][k]);
        EACH(j, 0, x.cols) {
            x.at[k][j] = divide_lanes(x.at[k][j], &pivot, false);
            EACH(i, 0, k) {
                x.at[i][j] = subtract_term(x.at[i][j], lu.at[i][k], x.at[k][j]);
            }
        }
    }
    vec largest = (vec)exponent_of(x.at[0][0]);
    EACH(j, 1, x.cols) {
        largest = larger_bits(largest, (vec)exponent_of(x.at[0][j]));
    }
    return !lacking_bits(~(bit_vec)largest, (bit_vec)splat(INFINITY));
}

/* The form that one right-hand side must have. */
INLINE group_form vector_form(group_form form) {
    return form == NEIGHBOURS ? NEIGHBOURS : BY_COLUMNS;
}

INLINE int64_t solve_groups(int n, bool inverting, group_form form, const batch_task *task,
                            int64_t first, int64_t end) {
    tile_entries factors, solutions;
    const lane_tile lu = {n, n, factors}, x = {n, inverting ? n : 1, solutions};
    const batch a = task->a, b = inverting ? a : task->b;
    const group_form b_form = inverting ? form : vector_form(form);
    ordlu_int *info = task->info;
    ROLLED for (; first + WIDTH <= end; first += WIDTH) {
        move_group(true, lu, form, group_at(a, first));
        if (inverting)
            set_identity(x);
        else
            move_group(true, x, b_form, group_at(b, first));
        if (!solve_small(lu, x, inverting))
            break;
        move_group(false, x, b_form, group_at(b, first));
        clear_info(info + first);
    }
    return first;
}

/* One function for each order and form: the compiler's time grows faster than a function's size.
 * Matrices of order 1 are never a stack. */
#define ROUTINE(name, n, form, most, call)                                                         \
    static int64_t name##_##form##_##n(const batch_task *task, int64_t first, int64_t end) {       \
        return (n) <= (most) && ((n) > 1 || (form) == NEIGHBOURS) ? (call) : first;                \
    }
#define ROUTINES_OF_FORM(n, form)                                                                  \
    ROUTINE(factor, n, form, SMALL_FACTOR,                                                         \
            (form) == NEIGHBOURS ? factor_neighbours(n, task, first, end)                          \
                                 : factor_stack(n, form, task, first, end))                        \
    ROUTINE(solve, n, form, SMALL_SOLVE, solve_groups(n, false, form, task, first, end))           \
    ROUTINE(invert, n, form, SMALL_SOLVE, solve_groups(n, true, form, task, first, end))
#define ROUTINES_OF_ORDER(n)                                                                       \
    ROUTINES_OF_FORM(n, BY_COLUMNS) ROUTINES_OF_FORM(n, BY_ROWS) ROUTINES_OF_FORM(n, NEIGHBOURS)

#define EACH_ORDER(X) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8)
EACH_ORDER(ROUTINES_OF_ORDER)

#define FORMS(name, n) name##_BY_COLUMNS_##n, name##_BY_ROWS_##n, name##_NEIGHBOURS_##n
#define OPERATIONS(n)                                                                              \
    [n] = {[BATCH_FACTOR] = {FORMS(factor, n)},                                                    \
           [BATCH_SOLVE] = {FORMS(solve, n)},                                                      \
           [BATCH_INVERT] = {FORMS(invert, n)}},

small_routine KERNEL(find_small_routine)(const batch_task *task) {
    static const small_routine routines[][BATCH_INVERT + 1][OTHER_FORM + 1] = {
        EACH_ORDER(OPERATIONS)};
    const group_form form = form_of(task->a);
    if (task->a.rows > (task->what == BATCH_FACTOR ? SMALL_FACTOR : SMALL_SOLVE))
        return NULL;
    if (task->what == BATCH_SOLVE &&
        (task->transposing || task->b.cols != 1 || form_of(task->b) != vector_form(form)))
        return NULL;
    return routines[task->a.rows][task->what][form];
}
