#include "engine/tall.h"

/* A strip stays in the first-level cache, and a thread takes so many strips at a time. */
enum { STRIP_ENTRIES = 24 * 1024 / sizeof(scalar), PIECE_STRIPS = 32 };

typedef struct {
    arithmetic math;
    matrix rows;
    matrix u; /* empty while the rows are only read */
    bool keeps_factors;
    scalar *largest; /* by column */
} pass;

static int64_t strip_height(matrix a) {
    return STRIP_ENTRIES / a.cols / 16 * 16;
}

static void pass_over_piece(const void *job, int64_t number, team solo) {
    (void)solo;
    const pass *p = job;
    const kernel_table *kernels = p->math.kernels;
    const int64_t height = strip_height(p->rows), cols = p->rows.cols;
    const int64_t end = min64((number + 1) * PIECE_STRIPS * height, p->rows.rows);
    const bool solves = !is_empty(p->u);
    const bool copies = p->rows.row_major || (solves && !p->keeps_factors);
    _Alignas(CACHE_LINE) scalar entries[STRIP_ENTRIES], largest[MAX_TALL_COLUMNS] = {0};
    for (int64_t first = number * PIECE_STRIPS * height; first < end; first += height) {
        const matrix rows = row_range(p->rows, first, min64(first + height, end));
        const matrix strip =
            copies ? view(ORDLU_COL_MAJOR, rows.rows, cols, entries, height) : rows;
        if (copies)
            kernels->copy(rows, strip, false);
        if (solves)
            kernels->solve_upper(p->u, strip);
        kernels->largest_by_column(strip, NULL, largest);
        if (copies && solves && p->keeps_factors)
            kernels->copy(strip, rows, false);
    }
#pragma omp critical(ordlu_growth)
    kernels->largest_by_row(dense(largest, cols, 1, false), NULL, p->largest);
}

static void run_pass(pass p) {
    const team crew = {.threads = ordlu_choose_blocking(p.rows.rows, p.rows.cols, PARTS).threads};
    const int64_t pieces = divide_up(p.rows.rows, PIECE_STRIPS * strip_height(p.rows));
    TYPED(share_out)(crew, pieces, pass_over_piece, &p);
}

bool TYPED(confirm_top)(confirmation *work, matrix a, bool keeps_factors, int64_t *finite_terms) {
    const arithmetic math = {.kernels = work->noise.kernels};
    const matrix top = row_range(a, 0, a.cols);
    if (!TYPED(confirm_diagonal)(work, top, false))
        return false;
    scalar in_columns[MAX_TALL_COLUMNS] = {0};
    run_pass((pass){math, a, {0}, false, in_columns});
    const real largest_input = TYPED(largest_entry)(math, dense(in_columns, a.cols, 1, false));
    if (!isfinite(largest_input))
        return false;

    /* L21 = A21 inverse(U11) */
    scalar *largest_of_l = at(work->noise.rows.largest, 0, LARGEST_ENTRY);
    run_pass((pass){math, row_range(a, a.cols, a.rows), work->copy, keeps_factors, largest_of_l});
    if (keeps_factors)
        math.kernels->copy(work->copy, top, false);
    *finite_terms = TYPED(measure_growth)(&work->noise, a.cols, largest_input, &work->growth);
    return true;
}
