/* Compiled for double alone, which holds the residues whatever the input's type. */
#include "exact/exact.h"

#include <stdlib.h>
#include <string.h>

#include "arithmetic/primes.h"
#include "base/error.h"
#include "engine/graph.h"
#include "exact/residues.h"
#include "platform/pages.h"
#include "platform/tuning.h"

/* So many primes must find the same pivots, with none finding higher ranks. */
enum { AGREEING_PRIMES = 3 };

typedef struct {
    elimination e;
    matrix residues;
    ordlu_pivot *best;
} exact_workspace;

static void carve_exact(exact_workspace *work, arena *from) {
    TYPED(carve_elimination)(&work->e, from);
    work->residues = carve_matrix(from, work->e.rows, work->e.cols);
    work->best = carve(from, min64(work->e.rows, work->e.cols), sizeof *work->best);
}

/* Compares the first pivots that differ. A prime can only lower the rank of a leading block, so the
 * true pivots come first in this order: earlier in their column, then earlier in their row. */
static int compare_profiles(const ordlu_pivot *p, int64_t p_rank, const ordlu_pivot *q,
                            int64_t q_rank) {
    for (int64_t t = 0; t < min64(p_rank, q_rank); t++) {
        if (p[t].column != q[t].column)
            return p[t].column < q[t].column ? -1 : 1;
        if (p[t].row != q[t].row)
            return p[t].row < q[t].row ? -1 : 1;
    }
    return (p_rank < q_rank) - (p_rank > q_rank);
}

/* No rank can be higher, so one prime proves it. */
static bool is_full_diagonal(const elimination *e) {
    for (int64_t t = 0; t < e->rank; t++)
        if (e->pivots[t].row != t || e->pivots[t].column != t)
            return false;
    return e->rank == min64(e->rows, e->cols);
}

static bool is_among(int32_t prime, const int32_t *primes, int count) {
    for (int k = 0; k < count; k++)
        if (primes[k] == prime)
            return true;
    return false;
}

/* Leaves the pivots in work->best and returns their number, or -1 if the callback cancelled. */
static int64_t find_pivots(exact_workspace *work, void *memory, exact_input a, progress report) {
    elimination *e = &work->e;
    const double share = report.end / AGREEING_PRIMES;
    const int32_t *given = ordlu_tuning.primes;
    uint64_t random_state = ordlu_random_seed();
    int32_t agreeing[AGREEING_PRIMES];
    int64_t best_rank = 0;
    report.end = 0;

    for (int votes = 0, round = 0; votes < AGREEING_PRIMES; round++) {
        const int32_t prime = given && *given ? *given++ : ordlu_draw_prime(&random_state);
        if (is_among(prime, agreeing, votes))
            continue;
        e->math.modulus = prime;
        carve_exact(work, &(arena){memory, 0});
        ordlu_take_residues(a, e->math, e->blocks.threads, work->residues);
        report.start = report.end;
        report.end += round < AGREEING_PRIMES ? share : 0;
        if (!TYPED(eliminate)(e, work->residues, e->cols, report))
            return -1;

        const int order =
            votes == 0 ? -1 : compare_profiles(e->pivots, e->rank, work->best, best_rank);
        if (order < 0) {
            memcpy(work->best, e->pivots, (size_t)e->rank * sizeof *work->best);
            best_rank = e->rank;
            votes = 0;
        }
        if (order <= 0)
            agreeing[votes++] = prime;
        if (is_full_diagonal(e))
            break;
    }
    return best_rank;
}

ordlu_status ordlu_exact_pivots(exact_input a, int threads, const ordlu_options *options,
                                double progress_end, int64_t *pivot_row) {
    /* The pivots of the transpose are the transposed pivots, so the stored order serves. */
    exact_input stored = a;
    if (a.row_major) {
        stored.rows = a.cols;
        stored.cols = a.rows;
    }
    exact_workspace work = {.e = TYPED(plan_elimination)(stored.rows, stored.cols)};
    work.e.blocks.threads = threads;
    work.e.blocks.trial_width = 0;
    work.e.expects_diagonal = false;
    arena measured = {NULL, 0};
    carve_exact(&work, &measured);
    void *memory = ordlu_allocate_large(bytes_needed(&measured));
    if (!memory)
        return ordlu_fail_memory();

    const progress report = {options->progress, options->progress_data, 0, progress_end};
    const int64_t rank = find_pivots(&work, memory, stored, report);
    for (int64_t j = 0; j < a.cols; j++)
        pivot_row[j] = -1;
    for (int64_t t = 0; t < rank; t++) {
        const ordlu_pivot pivot = work.best[t];
        pivot_row[a.row_major ? pivot.row : pivot.column] = a.row_major ? pivot.column : pivot.row;
    }
    free(memory);
    return rank < 0 ? ordlu_fail_cancelled() : ORDLU_OK;
}
