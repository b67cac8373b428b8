/* ordlu_?factor and ordlu_?analyze */
#include <stdlib.h>

#include "arithmetic/subnormals.h"
#include "base/error.h"
#include "engine/graph.h"
#include "engine/structure.h"
#include "engine/survey.h"
#include "engine/tall.h"
#include "entry/closing.h"
#include "entry/strict.h"
#include "entry/two_sided.h"
#include "exact/exact.h"
#include "factors/accuracy.h"
#include "factors/factors.h"
#include "factors/slots.h"
#include "platform/pages.h"
#include "platform/threads.h"

typedef struct {
    matrix input;
    bool keeps_factors; /* otherwise the input is only read */
    ordlu_options options;
    ordlu_factors *factors;

    elimination e;
    matrix a; /* what is eliminated: the input, or a copy */
    slot_workspace slots;
    int64_t *planned_row;
} job;

static bool is_exact(const job *j) {
    return j->options.zero == ORDLU_ZERO_EXACT;
}

/* The exact test needs no floating point for a verdict, but does to choose the largest entries. */
static bool needs_elimination(const job *j) {
    return !is_exact(j) || j->keeps_factors || j->options.form == ORDLU_FORM_PIVOTED;
}

static void carve_job(job *j, arena *from) {
    TYPED(carve_elimination)(&j->e, from);
    TYPED(carve_structure)(&j->e, from, j->input.row_major);
    j->a = j->input;
    if (j->keeps_factors)
        j->slots = TYPED(carve_slots)(from, &j->e);
    else if (needs_elimination(j)) {
        /* The input's layout, so that the arithmetic is that of ordlu_?factor. */
        const matrix stored = as_stored(j->input);
        const matrix copy = carve_matrix(from, stored.rows, stored.cols);
        j->a = j->input.row_major ? transposed(copy) : copy;
    }
    if (is_exact(j))
        j->e.test.planned_row = j->planned_row = carve(from, j->a.cols, sizeof *j->planned_row);
}

static ordlu_status plan_exact_pivots(job *j, double progress_end) {
    const matrix a = j->input;
    const exact_input input = {a.data,      a.rows,    a.cols,    a.stride,
                               a.row_major, IS_DOUBLE, IS_COMPLEX};
    return ordlu_exact_pivots(input, j->e.blocks.threads, &j->options, progress_end,
                              j->planned_row);
}

static void record_planned_pivots(job *j) {
    int64_t rank = 0;
    for (int64_t column = 0; column < j->a.cols; column++)
        if (j->planned_row[column] >= 0)
            j->e.pivots[rank++] = (ordlu_pivot){j->planned_row[column], column};
    ordlu_record_pivots(j->factors, j->e.pivots, rank);
    j->factors->certain = true;
}

/* Its threads touch the copy first, which spreads it over their memory. */
static void copy_part(const void *data, int64_t part, team solo) {
    (void)solo;
    const job *j = data;
    const matrix from = as_stored(j->input), to = as_stored(j->a);
    const span some = part_of(from.cols, part, j->e.blocks.threads);
    TYPED(copy)(column_range(from, some.first, some.end), column_range(to, some.first, some.end));
}

static ordlu_status eliminate_and_pack(job *j, double progress_start) {
    elimination *e = &j->e;
    if (!j->keeps_factors)
        TYPED(share_out)(whole_team(e), e->blocks.threads, copy_part, j);
    e->flushes = !is_exact(j) && TYPED(may_flush)(e->math, j->a);
    const progress report = {j->options.progress, j->options.progress_data, progress_start, 1};
    if (!TYPED(eliminate)(e, j->a, j->a.cols, report))
        return ordlu_fail_cancelled();
    const ordlu_status status = TYPED(report_accuracy)(e, j->factors);
    if (status != ORDLU_OK)
        return status;

    if (j->keeps_factors && ordlu_exists(j->factors, j->options.form) &&
        TYPED(place_in_slots)(e, &j->slots, j->a, j->a.cols, j->factors) &&
        !isfinite(TYPED(largest_entry)(e->math, j->a)))
        return ordlu_fail(ORDLU_ERROR_OVERFLOW, "the factors overflow where pivots cross");
    return ORDLU_OK;
}

static ordlu_status survey_and_eliminate(job *j) {
    if (needs_elimination(j))
        TYPED(find_structure)(&j->e, j->input);
    const ordlu_status status = TYPED(survey)(&j->e, j->input);
    if (status != ORDLU_OK)
        return status;
    if (!is_exact(j))
        return eliminate_and_pack(j, 0);

    const double planned = needs_elimination(j) ? 0.75 : 1;
    const ordlu_status plan_status = plan_exact_pivots(j, planned);
    if (plan_status != ORDLU_OK)
        return plan_status;
    record_planned_pivots(j);
    /* A refusal needs no factors, and their overflow must not hide it. */
    return needs_elimination(j) && ordlu_exists(j->factors, j->options.form)
               ? eliminate_and_pack(j, planned)
               : ORDLU_OK;
}

static __attribute__((noinline)) ordlu_status
run_job(matrix a, bool keeps_factors, const ordlu_options *options, ordlu_factors *factors) {
    job whole_job = {.input = a,
                     .keeps_factors = keeps_factors,
                     .options = *options,
                     .factors = factors},
        *j = &whole_job;
    j->e = TYPED(plan_elimination)(j->input.rows, j->input.cols);
    TYPED(follow_options)(&j->e, &j->options);
    arena measured = {NULL, 0};
    carve_job(j, &measured);
    void *memory = (keeps_factors ? malloc : ordlu_allocate_large)(bytes_needed(&measured));
    if (!memory)
        return ordlu_fail_memory();
    carve_job(j, &(arena){memory, 0});

    blas_lease lease;
    const bool is_large = max64(a.rows, a.cols) > UNFAILING_ORDER;
    ordlu_status status = ordlu_begin_serial_blas(j->e.blocks.threads, is_large, &lease);
    if (status == ORDLU_OK) {
        j->e.blocks.threads = lease.threads;
        status = survey_and_eliminate(j);
        ordlu_end_serial_blas(&lease);
    }
    free(memory);
    return status;
}

/* Leaves `a` and `factors` as they were, with rank 0, unless the diagonal holds all the pivots. */
static __attribute__((noinline)) ordlu_status factor_whole(matrix a, bool keeps_factors,
                                                           ordlu_factors *factors) {
    const int64_t rows = suits_tall(a) ? a.cols : a.rows;
    confirmation work;
    work.noise.kernels = TYPED(active_kernels)();
    work.noise.has_bounded_l = false;
    work.noise.earlier_terms = 0;
    arena measured = {NULL, 0};
    TYPED(carve_confirmation)(&work, &measured, rows, a.cols);
    arena_memory memory;
    arena from = provide(&memory, &measured);
    if (!from.memory)
        return ordlu_fail_memory();
    TYPED(carve_confirmation)(&work, &from, rows, a.cols);

    int64_t finite = a.cols;
    if (rows < a.rows ? TYPED(confirm_top)(&work, a, keeps_factors, &finite)
                      : TYPED(confirm_diagonal)(&work, a, keeps_factors)) {
        ordlu_record_diagonal(factors);
        factors->certain = true;
        factors->growth = work.growth;
        factors->dropped = 0;
    }
    free(memory.allocated);
    return finite == a.cols ? ORDLU_OK : TYPED(fail_overflow)((ordlu_pivot){finite, finite});
}

static bool may_factor_whole(matrix a, const ordlu_options *options) {
    return options->form != ORDLU_FORM_PIVOTED &&
           (options->zero == ORDLU_ZERO_AUTO || options->zero == ORDLU_ZERO_STRICT) &&
           (suits_whole(a) || suits_tall(a));
}

static ordlu_status factor_or_analyze(int layout, matrix a, bool keeps_factors,
                                      const ordlu_options *given, ordlu_factors **result) {
    if (!result)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "result is NULL");
    *result = NULL;
    ordlu_options options;
    ordlu_status status = ordlu_check_array("a", layout, a.rows, a.cols, a.data, a.stride);
    if (status == ORDLU_OK)
        status = ordlu_check_options(given, &options);
    if (status != ORDLU_OK)
        return status;
    ordlu_factors *factors = ordlu_new_factors(layout, a.rows, a.cols, options.form);
    if (!factors)
        return ordlu_fail_memory();
    factors->scalar_letter = keeps_factors ? SCALAR_LETTER : 0;

    if (is_empty(a)) {
        factors->certain = true;
        factors->growth = factors->dropped = 0;
    } else if (options.form == ORDLU_FORM_TWO_SIDED) {
        status = TYPED(factor_two_sided)(a, keeps_factors, &options, factors);
    } else {
        if (may_factor_whole(a, &options))
            status = factor_whole(a, keeps_factors, factors);
        if (status == ORDLU_OK && factors->rank == 0)
            status = run_job(a, keeps_factors, &options, factors);
    }
    const bool cancelled = status == ORDLU_OK && cancels_at_end(&options);
    const matrix overwritten = keeps_factors ? a : block(a, 0, 0, 0, 0);
    return TYPED(close_call)(status, cancelled, overwritten, factors, result);
}

ordlu_status TYPED(factor)(int layout, int64_t m, int64_t n, scalar *a, int64_t lda,
                           const ordlu_options *options, ordlu_factors **result) {
    return factor_or_analyze(layout, view(layout, m, n, a, lda), true, options, result);
}

ordlu_status TYPED(analyze)(int layout, int64_t m, int64_t n, const scalar *a, int64_t lda,
                            const ordlu_options *options, ordlu_factors **result) {
    return factor_or_analyze(layout, view(layout, m, n, a, lda), false, options, result);
}
