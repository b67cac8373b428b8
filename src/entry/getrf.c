/* The LAPACK-style routines: the unit-lower form under the strict test. */
#include <stdlib.h>

#include "arithmetic/subnormals.h"
#include "engine/graph.h"
#include "factors/factors.h"
#include "factors/slots.h"
#include "platform/threads.h"
#include "platform/tuning.h"

enum {
    /* Up to these orders one kernel call comes first, before any set-up. */
    COLUMN_MAJOR_ORDER = 128,
    ROW_MAJOR_ORDER = 32,
    /* Holds the workspace of any such matrix, so that nothing fails after that call. */
    STACK_BYTES = 48 * 1024
};

typedef struct {
    elimination e;
    slot_workspace slots;
    void *factors;
} workspace;

static void carve_workspace(workspace *work, arena *from) {
    const int64_t rows = work->e.rows, cols = work->e.cols;
    TYPED(carve_elimination)(&work->e, from);
    work->slots = TYPED(carve_slots)(from, rows, cols);
    work->factors = carve(from, 1, ordlu_factors_size(rows, cols));
}

/* Goes on from `done` diagonal pivots, or starts with one kernel call `in_place`, and returns
 * LAPACK's info. */
static int64_t factor_in_workspace(workspace *work, matrix a, int64_t end_column, int64_t done,
                                   bool in_place) {
    elimination *e = &work->e;
    const real lift = TYPED(lifting_factor)(e->math, a);
    if (lift != 1)
        TYPED(scale_all_but_lower)(a, 0, lift);
    e->flushes = TYPED(may_flush)(e->math, a);
    if (in_place) {
        const int64_t steps = min64(a.rows, end_column);
        const unsigned mode = begin_flushing(e->flushes);
        done = e->math.kernels->factor(a, steps);
        end_flushing(mode);
        if (done == steps && lift == 1)
            return 0;
    }
    for (int64_t t = 0; t < done; t++) {
        TYPED(take_pivot)(e, t, t);
        e->panel_end[t] = t + 1;
    }
    TYPED(eliminate)(e, a, end_column, (progress){NULL, NULL, 0, 1});

    ordlu_factors *factors =
        ordlu_place_factors(work->factors, ORDLU_COL_MAJOR, a.rows, a.cols, ORDLU_FORM_UNIT_LOWER);
    ordlu_record_pivots(factors, e->pivots, e->rank);
    if (!ordlu_exists(factors, ORDLU_FORM_UNIT_LOWER)) {
        TYPED(fill)(a, make_scalar(NAN, NAN));
        return ordlu_lapack_info(factors, end_column);
    }
    TYPED(place_in_slots)(e, &work->slots, a, end_column, factors);
    if (lift != 1) {
        TYPED(scale_all_but_lower)(a, end_column, 1 / lift);
        /* A pivot may have underflowed on its way back. */
        for (int64_t k = 0; k < min64(a.rows, end_column); k++)
            if (*at(a, k, k) == 0)
                return k + 1;
    }
    return ordlu_lapack_info(factors, end_column);
}

static __attribute__((noinline)) int64_t factor_by_panels(matrix a, int64_t end_column,
                                                          int64_t done, bool tried_diagonal) {
    workspace work = {.e = TYPED(plan_elimination)(a.rows, a.cols)};
    const bool in_place =
        !tried_diagonal && !a.row_major && ordlu_fits_cache(a.rows, a.cols, sizeof(scalar));
    work.e.expects_diagonal = !tried_diagonal && !in_place;
    arena measured = {NULL, 0};
    carve_workspace(&work, &measured);
    _Alignas(CACHE_LINE) char on_stack[STACK_BYTES];
    char *allocated = NULL;
    if (bytes_needed(&measured) > sizeof on_stack) {
        allocated = malloc(bytes_needed(&measured));
        if (!allocated)
            return ORDLU_INFO_MEMORY;
    }
    carve_workspace(&work, &(arena){allocated ? allocated : on_stack, 0});

    int64_t info = ORDLU_INFO_MEMORY;
    blas_lease lease;
    const bool is_large = max64(a.rows, a.cols) > COLUMN_MAJOR_ORDER;
    if (ordlu_begin_serial_blas(work.e.blocks.threads, is_large, &lease) == ORDLU_OK) {
        work.e.blocks.threads = lease.threads;
        info = factor_in_workspace(&work, a, end_column, done, in_place);
        ordlu_end_serial_blas(&lease);
    }
    free(allocated);
    return info;
}

static __attribute__((noinline)) int64_t factor_row_major(const kernel_table *kernels, matrix a,
                                                          int64_t steps) {
    _Alignas(CACHE_LINE) scalar entries[ROW_MAJOR_ORDER * ROW_MAJOR_ORDER];
    const matrix copy = view(ORDLU_COL_MAJOR, a.rows, a.cols, entries, ROW_MAJOR_ORDER);
    TYPED(copy)(a, copy);
    const int64_t done = kernels->factor(copy, steps);
    TYPED(copy)(copy, a);
    return done;
}

static ordlu_int factor_columns(matrix a, int64_t end_column) {
    const int64_t steps = min64(a.rows, end_column);
    if (steps == 0)
        return 0;
    if (max64(a.rows, a.cols) > (a.row_major ? ROW_MAJOR_ORDER : COLUMN_MAJOR_ORDER) ||
        ordlu_tuning.panel_width > 0)
        return (ordlu_int)factor_by_panels(a, end_column, 0, false);

    const kernel_table *kernels = TYPED(active_kernels)();
    const int64_t done =
        a.row_major ? factor_row_major(kernels, a, steps) : kernels->factor(a, steps);
    return done == steps ? 0 : (ordlu_int)factor_by_panels(a, end_column, done, true);
}

/* LAPACK's info for the first bad argument, or 0. `a` is argument number `a_number`. */
static ordlu_int check_arguments(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact,
                                 const scalar *a, ordlu_int lda, ordlu_int a_number) {
    if (layout != ORDLU_ROW_MAJOR && layout != ORDLU_COL_MAJOR)
        return -1;
    if (m < 0)
        return -2;
    if (n < 0)
        return -3;
    if (nfact < 0 || nfact > min64(m, n))
        return -4;
    if (!a && m > 0 && n > 0)
        return -a_number;
    return lda < max64(1, layout == ORDLU_ROW_MAJOR ? n : m) ? -a_number - 1 : 0;
}

ordlu_int TYPED(getrfnp)(int layout, ordlu_int m, ordlu_int n, scalar *a, ordlu_int lda) {
    const ordlu_int info = check_arguments(layout, m, n, 0, a, lda, 4);
    return info != 0 ? info : factor_columns(view(layout, m, n, a, lda), n);
}

ordlu_int TYPED(getrf)(int layout, ordlu_int m, ordlu_int n, scalar *a, ordlu_int lda,
                       ordlu_int *ipiv) {
    const ordlu_int info = check_arguments(layout, m, n, 0, a, lda, 4);
    if (info != 0)
        return info;
    if (!ipiv && m > 0 && n > 0)
        return -6;
    for (ordlu_int k = 0; k < min64(m, n); k++)
        ipiv[k] = k + 1;
    return factor_columns(view(layout, m, n, a, lda), n);
}

ordlu_int TYPED(getrfnpi)(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact, scalar *a,
                          ordlu_int lda) {
    const ordlu_int info = check_arguments(layout, m, n, nfact, a, lda, 5);
    return info != 0 ? info : factor_columns(view(layout, m, n, a, lda), nfact);
}
