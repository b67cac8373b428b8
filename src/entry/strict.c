#include "entry/strict.h"

#include "arithmetic/subnormals.h"
#include "engine/graph.h"
#include "engine/structure.h"
#include "engine/whole.h"
#include "factors/factors.h"
#include "factors/slots.h"
#include "platform/threads.h"

typedef struct {
    elimination e;
    slot_workspace slots;
    void *factors;
} workspace;

static void carve_workspace(workspace *work, arena *from, bool row_major, bool finds_structure) {
    const int64_t rows = work->e.rows, cols = work->e.cols;
    TYPED(carve_elimination)(&work->e, from);
    if (finds_structure)
        TYPED(carve_structure)(&work->e, from, row_major);
    work->slots = TYPED(carve_slots)(from, &work->e);
    work->factors = carve(from, 1, ordlu_factors_size(rows, cols));
}

/* Nothing moves in a lower triangle: a void term is its own slot. */
static int64_t finish_triangle(const elimination *e, matrix a) {
    if (e->rank < a.rows) {
        for (int64_t j = 0; j < a.cols; j++)
            TYPED(fill)(block(a, j, j, a.rows - j, 1), make_scalar(NAN, NAN));
        return a.rows + e->rank + 1;
    }
    for (int64_t t = 0; t < e->rank; t++)
        if (e->is_void[t])
            return t + 1;
    return 0;
}

static int64_t finish_factors(workspace *work, matrix a, int64_t end_column) {
    ordlu_factors *factors =
        ordlu_place_factors(work->factors, ORDLU_COL_MAJOR, a.rows, a.cols, ORDLU_FORM_UNIT_LOWER);
    ordlu_record_pivots(factors, factors->pivots, TYPED(list_pivots)(&work->e, factors->pivots));
    if (ordlu_exists(factors, ORDLU_FORM_UNIT_LOWER))
        TYPED(place_in_slots)(&work->e, &work->slots, a, end_column, factors);
    else
        TYPED(fill)(a, make_scalar(NAN, NAN));
    return ordlu_lapack_info(factors, end_column);
}

/* Goes on from `done` diagonal pivots. */
static int64_t eliminate_rest(workspace *work, matrix a, int64_t end_column, int64_t done) {
    elimination *e = &work->e;
    for (int64_t t = 0; t < done; t++) {
        TYPED(take_pivot)(e, t, t);
        e->panel_end[t] = t + 1;
    }
    TYPED(eliminate)(e, a, end_column, (progress){NULL, NULL, 0, 1});
    return e->lower_only ? finish_triangle(e, a) : finish_factors(work, a, end_column);
}

static int64_t factor_from_start(workspace *work, matrix a, int64_t end_column, bool whole) {
    elimination *e = &work->e;
    const int64_t steps = min64(a.rows, end_column);
    const bool is_plain = e->rule == PIVOT_TOPMOST && !e->lower_only;
    const real lift = is_plain ? TYPED(lifting_factor)(e->math, a) : 1;
    if (lift != 1)
        TYPED(scale_all_but_lower)(a, 0, lift);
    const int64_t done = whole ? TYPED(factor_whole)(e->math.kernels, a, steps, &e->diagonal) : 0;
    int64_t info = 0;
    if (done < steps) {
        e->flushes = is_plain && !whole && TYPED(may_flush)(e->math, a);
        if (!whole)
            TYPED(find_structure)(e, a);
        info = eliminate_rest(work, a, end_column, done);
    }
    if (lift == 1 || info > steps)
        return info;
    TYPED(scale_all_but_lower)(a, end_column, 1 / lift);
    /* A pivot may have underflowed on its way back. */
    for (int64_t k = 0; k < steps; k++)
        if (*at(a, k, k) == 0)
            return k + 1;
    return info;
}

int64_t TYPED(factor_in_workspace)(const matrix *given, const strict_job *job, bool whole,
                                   int64_t done) {
    const matrix a = *given;
    workspace work = {.e = TYPED(plan_elimination)(a.rows, a.cols)};
    elimination *e = &work.e;
    e->rule = job->rule;
    e->diagonal = job->diagonal;
    e->lower_only = job->lower_only;
    e->expects_diagonal = !whole && job->rule != PIVOT_BALANCING;
    arena measured = {NULL, 0};
    carve_workspace(&work, &measured, a.row_major, !whole);
    arena_memory memory;
    arena from = provide(&memory, &measured);

    int64_t info = ORDLU_INFO_MEMORY;
    blas_lease lease;
    const bool is_large = max64(a.rows, a.cols) > UNFAILING_ORDER;
    if (from.memory && ordlu_begin_serial_blas(e->blocks.threads, is_large, &lease) == ORDLU_OK) {
        carve_workspace(&work, &from, a.row_major, !whole);
        e->blocks.threads = lease.threads;
        info = done < 0 ? factor_from_start(&work, a, job->end_column, whole)
                        : eliminate_rest(&work, a, job->end_column, done);
        ordlu_end_serial_blas(&lease);
    }
    free(memory.allocated);
    return info;
}
