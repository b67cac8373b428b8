/* ordlu_?gbtrfnp and ordlu_?gbtrf
 *
 * After a column of zeros, the topmost rule takes its pivots above the diagonal, and their l mostly
 * outgrows its column of the band. So these routines pass such a column by and stay on the
 * diagonal, as LAPACK does. They turn to the topmost rule only where that fails. */
#include "band/diagonal.h"
#include "band/window.h"
#include "platform/threads.h"

static bool is_zero_below(band a, int64_t k) {
    for (int64_t i = k + 1; i < band_bottom(a, k); i++)
        if (*band_at(a, i, k) != 0)
            return false;
    return true;
}

/* Adds `sign` times the term of pivot (k, k) to the rest. */
static void add_term(band a, int64_t k, real sign) {
    for (int64_t j = k + 1; j < band_bottom(band_transposed(a), k); j++) {
        const scalar u = sign * *band_at(a, k, j);
        for (int64_t i = k + 1; i < band_bottom(a, k); i++)
            *band_at(a, i, j) += *band_at(a, i, k) * u;
    }
}

/* For a pivot that the kernels do not take: tiny, huge or NaN. */
static void take_odd_pivot(band a, int64_t k) {
    for (int64_t i = k + 1; i < band_bottom(a, k); i++)
        *band_at(a, i, k) /= *band_at(a, k, k);
    add_term(a, k, -1);
}

static void undo_pivot(band a, int64_t k) {
    add_term(a, k, 1);
    for (int64_t i = k + 1; i < band_bottom(a, k); i++)
        *band_at(a, i, k) *= *band_at(a, k, k);
}

/* Goes on from the elimination's next row and column by the topmost rule. Returns the witness; or
 * else the first column of L that does not fit, counting from 1; or 0. */
static int64_t follow_topmost(band_elimination *b) {
    int64_t misfit = b->a.cols;
    while (b->column < b->a.cols && TYPED(leave_spent_rows)(b)) {
        band_window w;
        TYPED(eliminate_window)(b, &w);
        for (int64_t t = 0; t < w.e.rank; t++)
            if (window_pivot(&w, t).row > window_pivot(&w, t).column)
                return window_pivot(&w, t).column + 1;
        misfit = min64(misfit, TYPED(return_window)(b, &w, true));
    }
    return misfit < b->a.cols ? misfit + 1 : 0;
}

/* Returns LAPACK's info. */
static int64_t eliminate_strictly(band_elimination *b) {
    const band a = b->a;
    const int64_t steps = min64(a.rows, a.cols);
    int64_t k = 0, info = 0;
    for (; k < steps; k++) {
        b->row = b->column = k;
        TYPED(follow_diagonal)(b, steps - k);
        k = b->column;
        if (k == steps)
            break;
        if (*band_at(a, k, k) != 0)
            take_odd_pivot(a, k);
        else if (!is_zero_below(a, k))
            break;
        else if (info == 0)
            info = k + 1;
    }
    if (k >= steps)
        return info;

    /* Only the row of an earlier zero can still hold this column's pivot. */
    int64_t failure = k + 1;
    if (info > 0) {
        while (k >= info)
            undo_pivot(a, --k);
        b->row = b->column = k;
        failure = follow_topmost(b);
    }
    if (failure == 0)
        return info;
    TYPED(fill_band)(a, make_scalar(NAN, NAN));
    return steps + failure;
}

static ordlu_int factor_strictly(band a) {
    if (a.rows == 0 || a.cols == 0)
        return 0;
    band_elimination b;
    TYPED(plan_band)(&b, a, NULL);
    arena measured = {NULL, 0};
    TYPED(carve_band)(&b, &measured);
    arena_memory memory;
    arena from = provide(&memory, &measured);

    int64_t info = ORDLU_INFO_MEMORY;
    blas_lease lease;
    if (from.memory &&
        ordlu_begin_serial_blas(b.threads, TYPED(band_calls_blas)(&b), &lease) == ORDLU_OK) {
        TYPED(carve_band)(&b, &from);
        b.threads = lease.threads;
        info = eliminate_strictly(&b);
        ordlu_end_serial_blas(&lease);
    }
    free(memory.allocated);
    return (ordlu_int)info;
}

/* LAPACK's info for the first bad argument, or 0. The array has `spare` more rows than the band. */
static ordlu_int check_arguments(int layout, ordlu_int m, ordlu_int n, ordlu_int kl, ordlu_int ku,
                                 int64_t spare, const scalar *ab, ordlu_int ldab) {
    if (layout != ORDLU_ROW_MAJOR && layout != ORDLU_COL_MAJOR)
        return -1;
    const ordlu_int sizes[] = {m, n, kl, ku};
    for (int k = 0; k < 4; k++)
        if (sizes[k] < 0)
            return -2 - k;
    if (!ab && m > 0 && n > 0)
        return -6;
    if (layout == ORDLU_ROW_MAJOR)
        return ldab < max64(n, 1) ? -7 : 0;
    return ldab <= kl || (int64_t)ldab - kl <= ku || (int64_t)ldab - kl - ku <= spare ? -7 : 0;
}

ordlu_int TYPED(gbtrfnp)(int layout, ordlu_int m, ordlu_int n, ordlu_int kl, ordlu_int ku,
                         scalar *ab, ordlu_int ldab) {
    const ordlu_int info = check_arguments(layout, m, n, kl, ku, 0, ab, ldab);
    return info != 0
               ? info
               : factor_strictly(band_view(layout == ORDLU_ROW_MAJOR, m, n, kl, ku, ab, ldab));
}

ordlu_int TYPED(gbtrf)(int layout, ordlu_int m, ordlu_int n, ordlu_int kl, ordlu_int ku, scalar *ab,
                       ordlu_int ldab, ordlu_int *ipiv) {
    ordlu_int info = check_arguments(layout, m, n, kl, ku, kl, ab, ldab);
    if (info != 0 || m == 0 || n == 0)
        return info;
    if (!ipiv)
        return -8;
    const band tall = band_view(layout == ORDLU_ROW_MAJOR, m, n, kl, (int64_t)kl + ku, ab, ldab);
    band a = tall;
    a.above = min64(a.above, ku);
    info = factor_strictly(a);
    if (info < 0)
        return info;
    if (tall.above > a.above) {
        band room = trailing_band(tall, 0, a.above + 1);
        room.below = 0;
        TYPED(fill_band)(room, 0);
    }
    for (ordlu_int k = 0; k < min64(m, n); k++)
        ipiv[k] = k + 1;
    return info;
}
