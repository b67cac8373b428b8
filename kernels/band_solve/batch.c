/* Crout's elimination, row by row, on a group of several vectors of systems, whose divisions
 * overlap. A row of L is used up at once. Only U, with its unit diagonal, and inverse(L) b are
 * kept, so a zero pivot's unknown and equation drop out when its row of those is cleared. */
#include "kernels/band_solve/batch_kernels.h"
#include "kernels/band_solve/gather.h"
#include "kernels/band_solve/quotient.h"

enum {
    /* The bytes of one entry across a group. Where the batch index runs fastest they are adjacent,
     * and main memory wants long runs. */
    STACKED_GROUP_BYTES = 128,
    ADJACENT_GROUP_BYTES = SHARE_UNIT * sizeof(scalar),
    TRIDIAGONAL_GROUP_BYTES = 4096,
    /* So many rows are gathered at a time, which the first-level cache holds. */
    STRETCH_ROWS = 32,
    ROWS_AHEAD = 6,
    /* A stack's next group is prefetched if the second-level cache can hold it beside this one. */
    LARGEST_PREFETCHED_GROUP = 192 * 1024
};

/* Vectors of lanes, from some column on: the steps to the next row of band storage, to the next
 * column, and to the next vector of the group. */
typedef struct {
    const scalar *data;
    int64_t row, column, vector;
} source;

/* With each row of the systems, `runs` runs of bytes are prefetched. */
typedef struct {
    uintptr_t start, row_step, run_step;
    int64_t runs, bytes;
} forecast;

typedef struct {
    band_batch task; /* its own systems */
    int64_t vectors;
    /* For each row and vector, the unknown and then the entries of U right of the diagonal. */
    scalar *kept;
    scalar *gathered_a, *gathered_b;
    lanes *lower;
    forecast next_a, next_b;
} system_group;

static int64_t height_of(const band_batch *task) {
    return task->below + task->above + 1;
}

/* These do so little arithmetic that memory sets the pace, and it is quickest in whole lines. */
static bool is_real_tridiagonal(const band_batch *task) {
    return !IS_COMPLEX && task->below == 1 && task->above == 1;
}

static bool can_read_in_place(const band_batch *task, ordlu_strides strides) {
    return !IS_COMPLEX && strides.matrix == 1 && task->count % WIDTH == 0;
}

static int64_t stretch_rows(const band_batch *task) {
    return is_real_tridiagonal(task) ? task->n : STRETCH_ROWS;
}

static int64_t stretch_columns(const band_batch *task) {
    return min64(stretch_rows(task) + task->below + task->above, task->n);
}

static system_group carve_group(const band_batch *task, arena *from) {
    const bool is_adjacent = task->a_strides.matrix == 1 || task->b_strides.matrix == 1;
    const bool gathers_little = is_real_tridiagonal(task) && task->b_strides.matrix == 1 &&
                                (task->a_strides.matrix == 1 || task->a_strides.matrix == 0);
    const int64_t bytes = gathers_little ? TRIDIAGONAL_GROUP_BYTES
                          : is_adjacent  ? ADJACENT_GROUP_BYTES
                                         : STACKED_GROUP_BYTES;
    system_group g = {.vectors =
                          divide_up(min64(bytes / (int64_t)sizeof(scalar), task->count), WIDTH)};
    const int64_t gathered = gathers_little ? 1 : g.vectors,
                  kept = task->above + !is_real_tridiagonal(task);
    g.kept = carve(from, g.vectors * task->n * kept, sizeof(lanes));
    g.gathered_a = carve(from, gathered * height_of(task) * stretch_columns(task), sizeof(lanes));
    g.gathered_b = carve(from, gathered * stretch_rows(task), sizeof(lanes));
    g.lower = carve(from, task->below, sizeof(lanes));
    return g;
}

static int64_t scratch_size(const band_batch *task) {
    arena measured = {NULL, 0};
    carve_group(task, &measured);
    return divide_up((int64_t)bytes_needed(&measured), sizeof(scalar));
}

/* `top` is the first entry of the group's array, which has `height` rows. */
static forecast forecast_of(const system_group *g, const scalar *top, ordlu_strides strides,
                            int64_t height) {
    const int64_t systems = g->vectors * WIDTH, size = sizeof(scalar);
    const uintptr_t start = (uintptr_t)top, column = (uintptr_t)strides.column * size;
    if (strides.matrix == 1) {
        const int64_t skew = (int64_t)(start % CACHE_LINE);
        return (forecast){start - skew + ROWS_AHEAD * column, column, (uintptr_t)strides.row * size,
                          height, systems * size + skew};
    }
    if (strides.matrix <= 0 || strides.matrix > 2 * height * g->task.n ||
        strides.matrix > LARGEST_PREFETCHED_GROUP / (systems * size))
        return (forecast){0};
    const int64_t whole = strides.matrix * systems * size, bytes = divide_up(whole, g->task.n);
    return (forecast){start + whole, bytes, 0, 1, bytes};
}

INLINE void prefetch_row(const forecast *f, int64_t i) {
    uintptr_t run = f->start + (uintptr_t)i * f->row_step;
    ROLLED for (int64_t k = 0; k < f->runs; k++, run += f->run_step) {
        ROLLED for (int64_t byte = 0; byte < f->bytes; byte += CACHE_LINE) {
            prefetch((const scalar *)run, byte);
        }
    }
}

static system_lines lines_of_a(const band_batch *task, int64_t v, int64_t diagonal, int64_t column,
                               int64_t step, int64_t length) {
    const ordlu_strides s = task->a_strides;
    const int64_t offset = diagonal * s.row + column * s.column + v * WIDTH * s.matrix;
    return (system_lines){(scalar *)task->a + offset, step, length, task->count - v * WIDTH,
                          s.matrix};
}

static system_lines lines_of_b(const band_batch *task, int64_t v, int64_t first, int64_t end) {
    const ordlu_strides s = task->b_strides;
    return (system_lines){task->b + (first * s.row + v * WIDTH * s.matrix), s.row, end - first,
                          task->count - v * WIDTH, s.matrix};
}

/* The entries of A in the rows from `first` to `end`, from column `first` on. */
static source fetch_a(const system_group *g, int64_t first, int64_t end) {
    const band_batch *task = &g->task;
    const ordlu_strides s = task->a_strides;
    if (can_read_in_place(task, s))
        return (source){task->a + first * s.column, s.row, s.column, WIDTH};

    const int64_t n = task->n, below = task->below, above = task->above, height = height_of(task);
    const int64_t columns = stretch_columns(task), left = max64(first - below, 0);
    const bool by_columns = s.row == 1 && s.column == height;
    const int64_t row = (by_columns ? 1 : columns) * WIDTH,
                  column = (by_columns ? height : 1) * WIDTH,
                  vector = s.matrix == 0 ? 0 : height * columns * WIDTH;
    scalar *const origin = g->gathered_a + above * row + (first - left) * column;
    for (int64_t v = 0; v < (s.matrix == 0 ? 1 : g->vectors); v++) {
        scalar *to = origin + v * vector;
        for (int64_t d = -above; !by_columns && d <= below; d++) {
            const int64_t j = max64(first - d, 0), length = min64(end - d, n) - j;
            if (length <= 0)
                continue;
            const system_lines from = lines_of_a(task, v, d, j, s.column, length);
            KERNEL(gather_lines)(from, to + (d * row + (j - first) * column), column);
        }
        /* Columns that have no corner make one line. */
        for (int64_t j = left, right = min64(end + above, n); by_columns && j < right;) {
            const int64_t top = -min64(above, j), bottom = min64(below + 1, n - j);
            const int64_t joined = bottom - top == height ? min64(right, n - below) - j : 1;
            const system_lines from = lines_of_a(task, v, top, j, 1, (bottom - top) * joined);
            KERNEL(gather_lines)(from, to + (top * row + (j - first) * column), row);
            j += joined;
        }
    }
    return (source){origin, row, column, vector};
}

static source fetch_b(const system_group *g, int64_t first, int64_t end) {
    const ordlu_strides s = g->task.b_strides;
    if (can_read_in_place(&g->task, s))
        return (source){g->task.b + first * s.row, 0, s.row, WIDTH};
    const int64_t vector = stretch_rows(&g->task) * WIDTH;
    for (int64_t v = 0; v < g->vectors; v++) {
        const system_lines from = lines_of_b(&g->task, v, first, end);
        KERNEL(gather_lines)(from, g->gathered_b + v * vector, WIDTH);
    }
    return (source){g->gathered_b, 0, WIDTH, vector};
}

INLINE bit_vec counts_as_zero(lanes pivot, lanes diagonal, vec tolerance) {
    if (!IS_COMPLEX)
        return absolute(pivot.part[RE]) <= tolerance * absolute(diagonal.part[RE]);
    const scaled_pivot d = scale_pivot(pivot.part[RE], pivot.part[IM]);
    const vec re = tolerance * diagonal.part[RE] * d.shrink,
              im = tolerance * diagonal.part[IM] * d.shrink;
    return d.norm <= re * re + im * im;
}

INLINE lanes lane_quotients(lanes x, lanes pivot) {
    if (!IS_COMPLEX)
        return make_lanes(x.part[RE] / pivot.part[RE], splat(0));
    const scaled_pivot d = scale_pivot(pivot.part[RE], pivot.part[IM]);
    const vec re = x.part[RE] * d.shrink, im = x.part[IM] * d.shrink;
    return make_lanes((re * d.re + im * d.im) / d.norm, (im * d.re - re * d.im) / d.norm);
}

/* Clears the `zero` lanes of row i, which has `length` entries at `kept`, from system `first` on.
 */
static __attribute__((noinline, cold)) void leave_out(const system_group *g, int64_t i,
                                                      int64_t first, scalar *kept, int64_t length,
                                                      lane_set zero) {
    for (int64_t lane = 0; lane < WIDTH; lane++) {
        if (!(zero >> lane & 1))
            continue;
        for (int64_t k = 0; k < length * PARTS; k++)
            ((real *)kept)[k * WIDTH + lane] = 0;
        if (first + lane < g->task.count && g->task.info[first + lane] == 0)
            g->task.info[first + lane] = (ordlu_int)(i + 1);
    }
}

/* Row i reaches `left` and `right` of the diagonal, in a band with `above` diagonals above it.
 * Columns are counted from the diagonal here, and earlier rows from row i. */
INLINE void eliminate_row(const system_group *g, int64_t i, source a, source b, int64_t left,
                          int64_t right, int64_t above, lanes *lower) {
    const int64_t vector = (above + 1) * WIDTH, row = g->vectors * vector;
    const vec tolerance = splat(g->task.tolerance);
    scalar *kept = g->kept + i * row;
    const scalar *const end = kept + row;
    ROLLED for (int64_t in_a = 0, in_b = 0; kept < end; in_a += a.vector, in_b += b.vector) {
        lanes pivot = make_lanes(splat(1), splat(0));
        lane_set zero = 0;
        for (int64_t c = -left; c <= right; c++) {
            const lanes given = load_lanes(a.data + (in_a + c * (a.column - a.row)));
            lanes sum = given;
            for (int64_t k = max64(-left, c - above); k < min64(c, 0); k++)
                sum = subtract_term(sum, lower[k + left],
                                    load_lanes(kept + (k * row + (c - k) * WIDTH)));
            if (c < 0) {
                lower[c + left] = sum;
            } else if (c > 0) {
                store_lanes(kept + c * WIDTH, lane_quotients(sum, pivot));
            } else {
                const bit_vec is_zero = counts_as_zero(sum, given, tolerance);
                zero = lacking_bits(is_zero, ~(bit_vec){0}) ^ ((1U << WIDTH) - 1);
                pivot = sum;
                if (__builtin_expect(zero != 0, 0))
                    pivot.part[RE] = select_bits(is_zero, splat(1), pivot.part[RE]);
            }
        }
        lanes sum = load_lanes(b.data + in_b);
        for (int64_t k = -left; k < 0; k++)
            sum = subtract_term(sum, lower[k + left], load_lanes(kept + k * row));
        store_lanes(kept, lane_quotients(sum, pivot));
        if (__builtin_expect(zero != 0, 0))
            leave_out(g, i, (kept - g->kept) % row / (above + 1), kept, right + 1, zero);
        kept += vector;
    }
}

static __attribute__((noinline)) void eliminate_any_row(const system_group *g, int64_t i, source a,
                                                        source b) {
    const band_batch *task = &g->task;
    eliminate_row(g, i, a, b, min64(task->below, i), min64(task->above, task->n - 1 - i),
                  task->above, g->lower);
}

/* `width` is 0, or the constant number of diagonals on each side, which then unrolls the loops. */
INLINE void eliminate_stretch(const system_group *g, int64_t first, int64_t end, int64_t width) {
    const source all_a = fetch_a(g, first, end), all_b = fetch_b(g, first, end);
    for (int64_t i = first; i < end; i++) {
        source a = all_a, b = all_b;
        a.data += (i - first) * a.column;
        b.data += (i - first) * b.column;
        prefetch_row(&g->next_a, i);
        prefetch_row(&g->next_b, i);
        lanes lower[2];
        if (width > 0 && i >= width && i + width < g->task.n)
            eliminate_row(g, i, a, b, width, width, width, lower);
        else
            eliminate_any_row(g, i, a, b);
    }
}

/* Goes backwards through rows that have `right` entries right of the diagonal. */
INLINE void substitute_rows(const system_group *g, int64_t first, int64_t end, int64_t right) {
    const int64_t vector = (g->task.above + 1) * WIDTH, row = g->vectors * vector;
    const scalar *const start = g->kept + first * row;
    ROLLED for (scalar *kept = g->kept + end * row; kept > start;) {
        kept -= vector;
        lanes sum = load_lanes(kept);
        for (int64_t c = right; c > 0; c--)
            sum = subtract_term(sum, load_lanes(kept + c * WIDTH), load_lanes(kept + c * row));
        store_lanes(kept, sum);
    }
}

static void substitute_stretch(const system_group *g, int64_t first, int64_t end) {
    const int64_t n = g->task.n, above = g->task.above;
    for (; end > first && end + above > n; end--)
        substitute_rows(g, end - 1, end, n - end);
    if (above == 1)
        substitute_rows(g, first, end, 1);
    else
        substitute_rows(g, first, end, above);
}

static void store_stretch(const system_group *g, int64_t first, int64_t end) {
    const int64_t vectors = g->vectors, vector = (g->task.above + 1) * WIDTH;
    const scalar *x = g->kept + first * vectors * vector;
    if (g->task.b_strides.matrix != 1 || g->task.count % WIDTH != 0) {
        for (int64_t v = 0; v < vectors; v++) {
            const system_lines to = lines_of_b(&g->task, v, first, end);
            KERNEL(scatter_lines)(x + v * vector, vectors * vector, to);
        }
        return;
    }
    for (int64_t i = first; i < end; i++) {
        /* Rows that lie far apart may have evicted each other since they were read. */
        prefetch_row(&g->next_b, i - ROWS_AHEAD - STRETCH_ROWS);
        scalar *to = g->task.b + i * g->task.b_strides.row;
        ROLLED for (int64_t v = 0; v < vectors; v++, x += vector) {
            store_neighbours(to + v * WIDTH, load_lanes(x));
        }
    }
}

/* The arithmetic of eliminate_row, but inverse(L) b stays where b is, and only U is kept. */
INLINE void eliminate_tridiagonal(const system_group *g, source a, source b, int64_t i,
                                  bool has_left, bool has_right) {
    const int64_t width = g->vectors * WIDTH, skew = a.column - a.row;
    const vec tolerance = splat(g->task.tolerance);
    const scalar *row = a.data + i * a.column;
    scalar *y = (scalar *)b.data + i * b.column, *u = g->kept + i * width;
    ROLLED for (int64_t k = 0, in_a = 0, in_b = 0; k < width;
                k += WIDTH, in_a += a.vector, in_b += b.vector) {
        const lanes given = load_lanes(row + in_a);
        lanes pivot = given, sum = load_lanes(y + in_b);
        if (has_left) {
            const lanes lower = load_lanes(row + (in_a - skew));
            pivot = subtract_term(pivot, lower, load_lanes(u + (k - width)));
            sum = subtract_term(sum, lower, load_lanes(y + (in_b - b.column)));
        }
        const bit_vec is_zero = counts_as_zero(pivot, given, tolerance);
        const lane_set zero = lacking_bits(is_zero, ~(bit_vec){0}) ^ ((1U << WIDTH) - 1);
        if (__builtin_expect(zero != 0, 0))
            pivot.part[RE] = select_bits(is_zero, splat(1), pivot.part[RE]);
        if (has_right)
            store_lanes(u + k, lane_quotients(load_lanes(row + (in_a + skew)), pivot));
        store_lanes(y + in_b, lane_quotients(sum, pivot));
        if (__builtin_expect(zero != 0, 0)) {
            leave_out(g, i, k, u + k, 1, zero);
            leave_out(g, i, k, y + in_b, 1, zero);
        }
    }
}

static void solve_tridiagonal(const system_group *g) {
    const int64_t n = g->task.n, width = g->vectors * WIDTH;
    const source a = fetch_a(g, 0, n), b = fetch_b(g, 0, n);
    eliminate_tridiagonal(g, a, b, 0, false, true);
    for (int64_t i = 1; i < n - 1; i++)
        eliminate_tridiagonal(g, a, b, i, true, true);
    eliminate_tridiagonal(g, a, b, n - 1, true, false);
    for (int64_t i = n - 2; i >= 0; i--) {
        scalar *x = (scalar *)b.data + i * b.column;
        const scalar *u = g->kept + i * width;
        ROLLED for (int64_t k = 0, in_b = 0; k < width; k += WIDTH, in_b += b.vector) {
            const lanes later = load_lanes(x + (in_b + b.column));
            store_lanes(x + in_b, subtract_term(load_lanes(x + in_b), load_lanes(u + k), later));
        }
    }
    for (int64_t v = 0; v < g->vectors && b.data == g->gathered_b; v++)
        KERNEL(scatter_lines)(b.data + v * b.vector, WIDTH, lines_of_b(&g->task, v, 0, n));
}

static void solve_group(system_group *g) {
    const band_batch *task = &g->task;
    const ordlu_strides b_as_band = {0, task->b_strides.row, task->b_strides.matrix};
    g->next_a = forecast_of(g, task->a - task->above * task->a_strides.row, task->a_strides,
                            height_of(task));
    g->next_b = forecast_of(g, task->b, b_as_band, 1);
    for (int64_t k = 0; k < task->count; k++)
        task->info[k] = 0;

    if (is_real_tridiagonal(task)) {
        solve_tridiagonal(g);
        return;
    }
    const int64_t width = task->below == task->above ? task->below : 0;
    for (int64_t first = 0; first < task->n; first += STRETCH_ROWS) {
        const int64_t end = min64(first + STRETCH_ROWS, task->n);
        if (IS_COMPLEX && width == 1)
            eliminate_stretch(g, first, end, 1);
        else if (width == 2)
            eliminate_stretch(g, first, end, 2);
        else
            eliminate_stretch(g, first, end, 0);
    }
    for (int64_t end = task->n; end > 0; end -= STRETCH_ROWS) {
        const int64_t first = max64(end - STRETCH_ROWS, 0);
        substitute_stretch(g, first, end);
        store_stretch(g, first, end);
    }
}

static void solve(const band_batch *task, scalar *scratch) {
    system_group g = carve_group(task, &(arena){(char *)scratch, 0});
    /* A last vector that is not full goes by itself, so that the others can be read in place. */
    const int64_t systems = g.vectors * WIDTH, whole = task->count - task->count % WIDTH;
    for (int64_t first = 0; first < task->count; first += g.task.count) {
        g.task = band_batch_range(task, first,
                                  first < whole ? min64(first + systems, whole) : task->count);
        g.vectors = divide_up(g.task.count, WIDTH);
        solve_group(&g);
    }
}

const band_batch_table KERNEL(band_batch_kernels) = {.scratch_size = scratch_size, .solve = solve};
