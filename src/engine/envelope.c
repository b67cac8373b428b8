#include "engine/envelope.h"

#include "platform/team.h"

/* The blocks of one piece of the work. A page of each line is read at a time. */
enum { PIECE = 32 };

envelope TYPED(carve_envelope)(arena *from, int64_t rows, int64_t cols) {
    envelope bounds;
    bounds.first_column = carve(from, divide_up(rows, ENVELOPE_BLOCK), sizeof(int64_t));
    bounds.first_row = carve(from, divide_up(cols, ENVELOPE_BLOCK), sizeof(int64_t));
    return bounds;
}

/* In the terms of the stored, column-major matrix. Either table may be NULL. */
typedef struct {
    const kernel_table *kernels;
    matrix a;
    envelope bounds;
    int64_t row_pieces, column_pieces;
} search;

/* Reads down each column of the block, as far as the ones before it leave in doubt. */
static int64_t first_row_of(const search *s, int64_t block_number) {
    const int64_t start = block_number * ENVELOPE_BLOCK;
    int64_t first = min64(start, s->a.rows);
    for (int64_t j = min64(start + ENVELOPE_BLOCK, s->a.cols) - 1; j >= start && first > 0; j--)
        first = s->kernels->first_above(at(s->a, 0, j), first, 0);
    return first;
}

/* Goes through the columns, reading only the blocks of rows whose first entry is yet to come. */
static void find_first_columns(const search *s, int64_t first_block, int64_t end_block) {
    int64_t *first = s->bounds.first_column;
    for (int64_t b = first_block; b < end_block; b++)
        first[b] = min64(b * ENVELOPE_BLOCK, s->a.cols);
    for (int64_t j = 0; first_block < end_block; j++) {
        for (int64_t b = first_block; b < end_block; b++) {
            int64_t end = b;
            while (end < end_block && first[end] > j)
                end++;
            const int64_t top = b * ENVELOPE_BLOCK;
            const int64_t count = min64(end * ENVELOPE_BLOCK, s->a.rows) - top;
            const int64_t zeros =
                end > b ? s->kernels->first_above(at(s->a, top, j), count, 0) : count;
            b = zeros < count ? b + zeros / ENVELOPE_BLOCK : end;
            if (zeros < count)
                first[b] = j;
        }
        while (first_block < end_block && first[first_block] <= j + 1)
            first_block++;
    }
}

/* The last pieces are the longest, so they go first. */
static void search_piece(const void *job, int64_t number, team solo) {
    (void)solo;
    const search *s = job;
    const bool of_rows = number < s->row_pieces;
    const int64_t first = (s->row_pieces + (of_rows ? 0 : s->column_pieces) - 1 - number) * PIECE;
    const int64_t end =
        min64(first + PIECE, divide_up(of_rows ? s->a.rows : s->a.cols, ENVELOPE_BLOCK));
    if (of_rows)
        find_first_columns(s, first, end);
    for (int64_t b = first; !of_rows && b < end; b++)
        s->bounds.first_row[b] = first_row_of(s, b);
}

void TYPED(find_envelope)(const envelope *bounds, arithmetic math, int threads, matrix a,
                          bool lower_only) {
    const envelope swapped = {bounds->first_row, bounds->first_column};
    search s = {math.kernels, as_stored(a), a.row_major ? swapped : *bounds, 0, 0};
    if (!lower_only || !a.row_major)
        s.row_pieces = divide_up(s.a.rows, (int64_t)PIECE * ENVELOPE_BLOCK);
    if (!lower_only || a.row_major)
        s.column_pieces = divide_up(s.a.cols, (int64_t)PIECE * ENVELOPE_BLOCK);
    /* Waking the threads would cost a dense matrix more than the search does. */
    const bool is_full = *at(a, a.rows / 2, 0) != 0 && (lower_only || *at(a, 0, a.cols / 2) != 0);
    TYPED(share_out)
    ((team){.threads = is_full ? 1 : threads}, s.row_pieces + s.column_pieces, search_piece, &s);
    for (int64_t b = 0; lower_only && b * ENVELOPE_BLOCK < a.rows; b++)
        bounds->first_row[b] = bounds->first_column[b];
}

/* The mean number of lines that a step changes, given how many steps there are. */
static double mean_front(const int64_t *first_entry, int64_t lines, int64_t steps) {
    double sum = 0;
    for (int64_t start = 0; start < lines; start += ENVELOPE_BLOCK)
        sum += (double)(min64(start, steps) - min64(first_entry[start / ENVELOPE_BLOCK], steps));
    return sum * ENVELOPE_BLOCK / (double)steps;
}

int64_t TYPED(envelope_order)(const envelope *bounds, int64_t rows, int64_t cols) {
    const int64_t steps = min64(rows, cols);
    return (int64_t)(2 * sqrt(mean_front(bounds->first_column, rows, steps) *
                              mean_front(bounds->first_row, cols, steps)));
}
