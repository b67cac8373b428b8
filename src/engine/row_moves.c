#include "engine/row_moves.h"

#include <string.h>

/* Row-major rows move in pieces of this many bytes. */
enum { PIECE_BYTES = 64 };

void TYPED(plan_moves)(row_moves *moves, const elimination *e, int64_t first_term) {
    const int64_t *found_at = e->found_at + first_term;
    moves->count = e->rank - first_term;
    moves->span = moves->passed = 0;
    moves->swaps = e->rule == PIVOT_LARGEST;
    for (int64_t t = 0; t < moves->count; t++) {
        /* Undo the earlier moves: each pushed down the rows that it passed. */
        int64_t position = found_at[t];
        if (!moves->swaps && position < first_term + moves->span)
            for (int64_t earlier = t - 1; earlier >= 0; earlier--)
                position -= position <= found_at[earlier];
        const int64_t from = moves->from[t] = position - first_term;
        if (from != t)
            moves->span = max64(moves->span, from + 1);
        if (moves->swaps)
            continue;

        int64_t place = t;
        for (; place > 0 && moves->sorted[place - 1] > from; place--)
            moves->sorted[place] = moves->sorted[place - 1];
        moves->sorted[place] = from;
    }
    if (!moves->swaps && moves->count > 0)
        moves->passed = moves->sorted[0];
}

/* Each item has `size` bytes, at most PIECE_BYTES, and they lie `stride` bytes apart. */
static inline __attribute__((always_inline)) void move_items(const row_moves *moves, char *items,
                                                             size_t size, size_t stride) {
    char lifted[MAX_PANEL_WIDTH * PIECE_BYTES];
    for (int64_t t = 0; t < moves->count; t++)
        memcpy(lifted + (size_t)t * size, items + (size_t)moves->from[t] * stride, size);

    /* The rows between two pivots go down by the number of pivots below them. */
    for (int64_t t = moves->count - 1; t >= 0; t--) {
        const int64_t first = t > 0 ? moves->sorted[t - 1] + 1 : 0;
        const size_t length = (size_t)(moves->sorted[t] - first);
        char *from = items + (size_t)first * stride;
        char *to = from + (size_t)(moves->count - t) * stride;
        if (size == stride && length > 4)
            memmove(to, from, length * size);
        else
            for (size_t i = length; i-- > 0;)
                memcpy(to + i * stride, from + i * stride, size);
    }

    for (int64_t t = 0; t < moves->count; t++)
        memcpy(items + (size_t)t * stride, lifted + (size_t)t * size, size);
}

static inline void swap_entries(scalar *a, scalar *b) {
    const scalar kept = *a;
    *a = *b;
    *b = kept;
}

void TYPED(swap_rows)(matrix a, const int64_t *with, int64_t first, int64_t end) {
    for (int64_t k = first; a.row_major && k < end; k++) {
        scalar *row = at(a, k, 0), *other = at(a, with[k], 0);
#pragma omp simd
        for (int64_t j = 0; j < a.cols; j++)
            swap_entries(row + j, other + j);
    }
    for (int64_t j = 0; !a.row_major && j < a.cols; j++) {
        scalar *column = at(a, 0, j);
        const scalar *next = at(a, 0, min64(j + 1, a.cols - 1));
        for (int64_t k = first; k < end; k++) {
            __builtin_prefetch(next + with[k], 1);
            swap_entries(column + k, column + with[k]);
        }
    }
}

void TYPED(move_rows)(const row_moves *moves, matrix a) {
    if (moves->span == 0)
        return;
    if (moves->swaps) {
        TYPED(swap_rows)(a, moves->from, 0, moves->count);
        return;
    }
    if (!a.row_major) {
        for (int64_t j = 0; j < a.cols; j++)
            move_items(moves, (char *)at(a, 0, j), sizeof(scalar), sizeof(scalar));
        return;
    }
    const int64_t piece = PIECE_BYTES / sizeof(scalar);
    const size_t stride = (size_t)a.stride * sizeof(scalar);
    int64_t j = 0;
    for (; j + piece <= a.cols; j += piece)
        move_items(moves, (char *)at(a, 0, j), PIECE_BYTES, stride);
    if (j < a.cols)
        move_items(moves, (char *)at(a, 0, j), (size_t)(a.cols - j) * sizeof(scalar), stride);
}

void TYPED(move_positions)(const row_moves *moves, elimination *e, int64_t first_term) {
    if (moves->span == 0)
        return;
    int64_t *rows = e->row_at + first_term;
    if (!moves->swaps)
        move_items(moves, (char *)rows, sizeof *rows, sizeof *rows);
    for (int64_t t = 0; moves->swaps && t < moves->count; t++) {
        const int64_t kept = rows[t];
        rows[t] = rows[moves->from[t]];
        rows[moves->from[t]] = kept;
    }
    if (e->watched)
        TYPED(move_rows)(moves, row_range(e->noise.rows.lines, first_term, e->rows));
}
