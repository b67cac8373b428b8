/* L and U of a panel each have a triangle outside the band, so they are made on copies. The block
 * that they update lies inside it, and there band storage is a dense matrix. */
#include "band/panel.h"

/* The most rows of L, and columns of U, in one thread's piece of the work. */
enum { TILE_LINES = 144, TILE_MULTIPLE = 8 };

/* An update goes by strips of columns where it is Hermitian, each from its diagonal down; and where
 * L fits the first-level cache, because the kernel would pack it for anything wider. */
enum { STRIP_COLUMNS = 24, MOST_CACHED_ENTRIES = 24 * 1024 / sizeof(scalar) };

typedef struct {
    const band_elimination *b;
    band a;
    matrix square, l21, u12;
    noise_estimate noise; /* its lines start at the panel */
} band_panel;

/* The part of a factor that one piece of work takes. */
typedef struct {
    int64_t first, end;
} tile;

static int64_t tile_count(int64_t lines) {
    return divide_up(lines, ordlu_tuning.tile_columns ? ordlu_tuning.tile_columns : TILE_LINES);
}

static tile tile_of(int64_t lines, int64_t number) {
    const int64_t count = tile_count(lines);
    if (count <= 1)
        return (tile){0, lines};
    const int64_t size =
        round_up(divide_up(lines, count), ordlu_tuning.tile_columns ? 1 : TILE_MULTIPLE);
    return (tile){min64(number * size, lines), min64((number + 1) * size, lines)};
}

/* Factors a copy of the top square. Returns how many of its pivots, from the first on, are sure to
 * be ordinary, and the square is theirs. */
static int64_t factor_square(const band_elimination *b, band a, int64_t count) {
    const diagonal_rule rule = {.hermitian = b->hermitian};
    for (;;) {
        const matrix square = block(b->lower, 0, 0, count, count);
        b->kernels->load_block(&a, 0, 0, &square);
        const int64_t done = b->math.kernels->factor(square, count, &rule);
        if (done == count || count == 1)
            return done;
        count = max64(done, 1);
    }
}

/* Whether the search would stop at each entry of the square's diagonal. */
static bool keeps_diagonal(const band_elimination *b, const band_panel *p, evidence *seen) {
    const double weakest = TYPED(start_terms)(&p->noise, p->square, 0, 0, 0);
    seen->may_be_definite &= b->row == b->column;
    for (int64_t t = 0; t < p->square.rows && !TYPED(keeps_pivots)(&b->test, weakest); t++) {
        /* To the test, this row is the only one, and has the number that puts it on its diagonal.
         */
        noise_estimate noise = p->noise;
        noise.rows.lines = row_range(noise.rows.lines, t, t + 1);
        const int64_t row = b->row - b->column + t;
        const candidates pivot = {at(p->square, t, t), 1, t, 0, 0, b->terms + t, &row};
        if (TYPED(first_nonzero)(&b->test, seen, &noise, pivot).index > 0)
            return false;
        note_strength(seen, TYPED(level_of)(&noise, pivot).in[LEVEL_NOISE]);
    }
    note_strength(seen, weakest);
    return true;
}

/* Starts the noise of the square's terms, or changes nothing and returns false. */
static bool confirm_square(band_elimination *b, band_panel *p) {
    const int64_t count = p->square.rows;
    p->noise = b->noise;
    p->noise.earlier_terms = b->terms;
    p->noise.rows.lines = TYPED(live_lines)(b, &b->rows, b->row, b->row + count + p->l21.rows);
    p->noise.columns.lines =
        TYPED(live_lines)(b, &b->columns, b->column, b->column + count + p->u12.cols);
    const matrix lines[2] = {row_range(p->noise.rows.lines, 0, count),
                             row_range(p->noise.columns.lines, 0, count)};
    const matrix saved[2] = {row_range(b->saved_lines, 0, count),
                             row_range(b->saved_lines, count, 2 * count)};
    for (int side = 0; side < 2; side++)
        b->math.kernels->copy(lines[side], saved[side], false);
    evidence seen = b->seen;
    if (keeps_diagonal(b, p, &seen)) {
        b->seen = seen;
        return true;
    }
    for (int side = 0; side < 2; side++)
        b->math.kernels->copy(saved[side], lines[side], false);
    return false;
}

/* L21 = A21 inverse(U11) */
static void finish_lower(const void *job, int64_t number, team solo) {
    (void)solo;
    const band_panel *p = job;
    const band_elimination *b = p->b;
    const tile rows = tile_of(p->l21.rows, number);
    const int64_t top = p->square.rows + rows.first;
    const matrix l21 = row_range(p->l21, rows.first, rows.end);
    b->kernels->load_block(&p->a, top, 0, &l21);
    if (b->hermitian)
        TYPED(solve_mirrored)(b->math, p->square, l21, column_range(p->u12, rows.first, rows.end));
    else
        TYPED(solve_upper)(b->math, p->square, l21);
    if (b->watched)
        TYPED(spread_noise)(&p->noise, true, l21, top, 0);
    b->kernels->store_block(&p->a, top, 0, &l21);
}

/* U12 = inverse(L11) A12, then A22 -= L21 U12 */
static void finish_columns(const void *job, int64_t number, team solo) {
    (void)solo;
    const band_panel *p = job;
    const band_elimination *b = p->b;
    const tile columns = tile_of(p->u12.cols, number);
    const int64_t count = p->square.rows, left = count + columns.first, rows = p->l21.rows;
    const matrix u12 = column_range(p->u12, columns.first, columns.end);
    if (!b->hermitian) {
        b->kernels->load_block(&p->a, 0, left, &u12);
        TYPED(solve_lower)(b->math, p->square, u12);
    }
    if (b->watched)
        TYPED(spread_noise)(&p->noise, false, transposed(u12), left, 0);
    b->kernels->store_block(&p->a, 0, left, &u12);

    const int64_t strip =
        b->hermitian || rows * count <= MOST_CACHED_ENTRIES ? STRIP_COLUMNS : u12.cols;
    for (int64_t k = 0; k < u12.cols && rows > 0; k += strip) {
        const int64_t top = b->hermitian ? columns.first + k : 0, end = min64(k + strip, u12.cols);
        const matrix a22 = {band_at(p->a, count + top, left + k), rows - top, end - k, p->a.right,
                            false};
        TYPED(update)(b->math, row_range(p->l21, top, rows), column_range(u12, k, end), a22);
    }
}

int64_t TYPED(eliminate_band_panel)(band_elimination *b, band a, int64_t count) {
    count = factor_square(b, a, count);
    if (count == 0)
        return 0;
    band_panel p;
    p.b = b;
    p.a = a;
    p.square = block(b->lower, 0, 0, count, count);
    p.l21 = block(b->lower, count, 0, min64(a.below, a.rows - count), count);
    p.u12 = block(b->upper, 0, 0, count, min64(a.above, a.cols - count));
    if (b->watched && !confirm_square(b, &p))
        return 0;
    b->kernels->store_block(&a, 0, 0, &p.square);
    const team crew = {.threads = b->threads};
    TYPED(share_out)(crew, tile_count(p.l21.rows), finish_lower, &p);
    TYPED(share_out)(crew, tile_count(p.u12.cols), finish_columns, &p);
    if (b->watched)
        TYPED(note_diagonal_terms)(b, count);
    return count;
}
