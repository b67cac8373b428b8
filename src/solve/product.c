#include "solve/product.h"

typedef struct {
    sum_kind kind;
    operand a;
    bool transposing;
    matrix x, y;
} product_job;

static void add_plain(team crew, const product_job *job, matrix a, matrix x, matrix y) {
    const coefficients oriented = dense_coefficients(job->transposing ? transposed(a) : a);
    TYPED(add_sums)(crew, job->kind, oriented, (sum_panels){.x = x, .y = y});
}

static void add_by_pieces(const void *data, int64_t number, team solo) {
    const product_job *job = data;
    const int64_t i = number * TILE, rows = min64(TILE, job->y.rows - i);
    for (int64_t k = 0; k < job->x.rows; k += TILE) {
        const int64_t depth = min64(TILE, job->x.rows - k);
        const operand piece =
            job->transposing ? part(job->a, k, i, depth, rows) : part(job->a, i, k, rows, depth);
        if (is_above_diagonal(piece))
            continue;
        matrix plain = dense(solo.scratch, piece.rows, piece.cols, piece.stored.row_major);
        if (!TYPED(find_in_place)(piece, &plain))
            TYPED(gather_operand)(piece, plain);
        add_plain(solo, job, plain, row_range(job->x, k, k + depth),
                  row_range(job->y, i, i + rows));
    }
}

void TYPED(add_product)(team crew, sum_kind kind, operand a, bool transposing, matrix x, matrix y) {
    if (is_empty(x) || is_empty(y))
        return;
    const product_job job = {kind, a, transposing, x, y};
    matrix plain;
    if (TYPED(find_in_place)(a, &plain))
        add_plain(crew, &job, plain, x, y);
    else
        TYPED(share_out)(crew, divide_up(y.rows, TILE), add_by_pieces, &job);
}
