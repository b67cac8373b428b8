/* ordlu_p?getrf_ and ordlu_p?factor */
#include <stdlib.h>

#include "base/error.h"
#include "entry/closing.h"
#include "factors/accuracy.h"
#include "factors/factors.h"
#include "mpi/arguments.h"
#include "mpi/blacs.h"
#include "mpi/share.h"
#include "ordlu_mpi.h"

static matrix local_array(const call *c, arguments given) {
    const matrix whole = view(ORDLU_COL_MAJOR, 0, 0, given.a, given.desca[DESC_STRIDE]);
    return block(whole, c->first_local_row, c->first_local_column, local_length(c->grid.rows),
                 local_length(c->grid.columns));
}

static ordlu_status report_accuracy(const share *s, ordlu_factors *factors) {
    const noise_estimate *noise = &s->e.noise;
    for (int field = 0; field < LARGEST_FIELDS; field++) {
        PARALLEL(keep_largest)(at(noise->rows.largest, 0, field), s->e.rank, s->grid.all);
        PARALLEL(keep_largest)(at(noise->columns.largest, 0, field), s->e.rank, s->grid.all);
    }
    return TYPED(report_accuracy)(&s->e, factors);
}

static ordlu_status eliminate_and_pack(share *s, const ordlu_options *options,
                                       ordlu_factors *factors) {
    const elimination *e = &s->e;
    ordlu_status status = PARALLEL(check_finite)(s);
    if (status != ORDLU_OK)
        return status;
    if (e->watched)
        PARALLEL(start_noise)(s);
    if (!PARALLEL(eliminate)(s, (progress){options->progress, options->progress_data, 0, 1}))
        return ordlu_fail_cancelled();
    if (e->watched)
        status = report_accuracy(s, factors);
    else
        ordlu_record_pivots(factors, e->pivots, e->rank);
    if (status != ORDLU_OK)
        return status;
    if (!ordlu_exists(factors, options->form))
        return ORDLU_NO_LU;
    if (PARALLEL(place_in_slots)(s, factors) && e->watched && PARALLEL(check_finite)(s) != ORDLU_OK)
        return ordlu_fail(ORDLU_ERROR_OVERFLOW, "the factors overflow where pivots cross");
    return ORDLU_OK;
}

static ordlu_status agree_on_memory(const grid *g, const void *memory) {
    return ordlu_on_any_process(g, !memory) ? ordlu_fail_memory() : ORDLU_OK;
}

static ordlu_status run_share(const call *c, matrix a, bool watched, ordlu_factors *factors) {
    share s = PARALLEL(plan_share)(c->grid, a);
    if (watched)
        TYPED(follow_options)(&s.e, &c->options);
    arena measured = {NULL, 0};
    PARALLEL(carve_share)(&s, &measured);
    /* Zeroed, because messages carry the padding of their buffers. */
    void *memory = calloc(1, bytes_needed(&measured));
    ordlu_status status = agree_on_memory(&c->grid, memory);
    if (status == ORDLU_OK) {
        PARALLEL(carve_share)(&s, &(arena){memory, 0});
        status = eliminate_and_pack(&s, &c->options, factors);
    }
    free(memory);
    return status;
}

/* Sets *result unless it returns an error. */
static ordlu_status factor_call(const call *c, matrix a, bool watched, ordlu_factors **result) {
    const ordlu_options *options = &c->options;
    const int64_t rows = c->grid.rows.length, cols = c->grid.columns.length;
    ordlu_factors *factors = ordlu_new_factors(ORDLU_COL_MAJOR, rows, cols, options->form);
    ordlu_status status = agree_on_memory(&c->grid, factors);
    if (factors && status == ORDLU_OK) {
        factors->scalar_letter = SCALAR_LETTER;
        factors->certain = true;
        factors->growth = factors->dropped = 0;
        if (rows > 0 && cols > 0)
            status = run_share(c, a, watched, factors);
    }
    const bool cancelled = status >= 0 && ordlu_on_any_process(&c->grid, cancels_at_end(options));
    return TYPED(close_call)(status, cancelled, a, factors, result);
}

ordlu_status PARALLEL(factor)(int m, int n, scalar *a, int ia, int ja, const int *desca,
                              const ordlu_options *options, ordlu_factors **result) {
    if (result)
        *result = NULL;
    const arguments given = {m, n, a, ia, ja, desca, options, result ? NULL : "result"};
    call c;
    if (ordlu_open_call(&c, given) != 0 || !result)
        return ORDLU_ERROR_ARGUMENT;
    const ordlu_status status = factor_call(&c, local_array(&c, given), true, result);
    ordlu_close_grid(&c.grid);
    return status;
}

void PARALLEL(getrf_)(const int *m, const int *n, scalar *a, const int *ia, const int *ja,
                      const int *desca, int *ipiv, int *info) {
    ordlu_options options = ORDLU_OPTIONS_INIT;
    options.form = ORDLU_FORM_UNIT_LOWER;
    options.zero = ORDLU_ZERO_STRICT;
    const int order = (int)min64(*m, *n);
    const arguments given = {*m,  *n,    a,        *ia,
                             *ja, desca, &options, ipiv || order == 0 ? NULL : "ipiv"};
    call c;
    *info = -ordlu_open_call(&c, given);
    if (*info != 0)
        return;

    ordlu_factors *factors = NULL;
    const ordlu_status status = factor_call(&c, local_array(&c, given), false, &factors);
    if (status < 0) {
        *info = status == ORDLU_ERROR_MEMORY ? ORDLU_INFO_MEMORY : -ARGUMENT_A;
    } else {
        *info = (int)ordlu_lapack_info(factors, *n);
        for (int64_t i = 0; ipiv && i < local_index(c.grid.rows, order); i++)
            ipiv[c.first_local_row + i] = *ia + (int)global_index(c.grid.rows, i);
    }
    ordlu_free(factors);
    ordlu_close_grid(&c.grid);
}
