#include "engine/structure.h"

#include <stdatomic.h>

/* The columns of the lower triangle that meet their mirror image together. */
enum { STRIP = 32 };

typedef struct {
    arithmetic math;
    const envelope *bounds;
    matrix a;
    atomic_bool *differs;
} mirror_job;

static void compare_strip(const void *job, int64_t number, team solo) {
    (void)solo;
    const mirror_job *m = job;
    const int64_t j = number * STRIP, width = min64(STRIP, m->a.cols - j);
    for (span run = {j, j}; run.end < m->a.rows && !*m->differs;) {
        run = next_run(m->bounds->first_column, j + width, 0, (span){run.end, m->a.rows});
        const int64_t height = run.end - run.first;
        if (!m->math.kernels->are_adjoint(block(m->a, run.first, j, height, width),
                                          block(m->a, j, run.first, width, height)))
            *m->differs = true;
    }
}

bool TYPED(is_hermitian)(arithmetic math, int threads, const envelope *bounds, matrix a) {
    const int64_t n = a.rows;
    if (n != a.cols || ordlu_tuning.ignore_structure)
        return false;
    for (int64_t k = 0; k < min64(n, 4); k++)
        if (*at(a, k, 0) != conjugate(*at(a, 0, k)))
            return false;
    for (int64_t b = 0; bounds->first_row && b * ENVELOPE_BLOCK < n; b++)
        if (bounds->first_row[b] != bounds->first_column[b])
            return false;
    atomic_bool differs = false;
    const mirror_job job = {math, bounds, as_stored(a), &differs};
    TYPED(share_out)((team){.threads = threads}, divide_up(n, STRIP), compare_strip, &job);
    return !differs;
}

void TYPED(find_structure)(elimination *e, matrix a) {
    const int threads = e->blocks.threads;
    int64_t order = max64(e->rows, e->cols);
    if (e->bounds.first_row) {
        TYPED(find_envelope)(&e->bounds, e->math, threads, a, e->lower_only);
        order = TYPED(envelope_order)(&e->bounds, e->rows, e->cols);
    }
    e->seen.is_hermitian =
        e->lower_only || (e->rule != PIVOT_LARGEST && e->rule != PIVOT_BALANCING &&
                          TYPED(is_hermitian)(e->math, threads, &e->bounds, a));
    e->diagonal.hermitian = e->seen.is_hermitian;
    ordlu_fit_blocking(&e->blocks, e->rows, e->cols, order, e->diagonal.hermitian);
}

static void mirror_strip(const void *job, int64_t number, team solo) {
    (void)solo;
    const mirror_job *m = job;
    const int64_t j = number * STRIP, width = min64(STRIP, m->a.cols - j), height = m->a.rows - j;
    TYPED(copy_lower)
    (m->math, block(m->a, j, j, height, width), transposed(block(m->a, j, j, width, height)), true);
}

void TYPED(end_symmetry)(elimination *e, matrix a) {
    const int64_t rest = a.rows - e->rank;
    const mirror_job job = {e->math, NULL, block(a, e->rank, e->rank, rest, rest), NULL};
    TYPED(share_out)(whole_team(e), divide_up(rest, STRIP), mirror_strip, &job);
    e->diagonal.hermitian = false;
}
