/* ordlu_?linsolve and ordlu_?linsolve_band */
#include <string.h>

#include "base/error.h"
#include "entry/closing.h"
#include "linsolve/ways.h"
#include "solve/checks.h"

static ordlu_status check_report(const ordlu_solve_report *report) {
    const size_t size_in_1_1 = offsetof(ordlu_solve_report, forward_error);
    if (!report || report->size == sizeof *report || report->size == size_in_1_1)
        return ORDLU_OK;
    return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                      "report.size is %zu: start from ORDLU_SOLVE_REPORT_INIT, with a header no "
                      "newer than the library",
                      report->size);
}

static ordlu_solve_report report_on(const attempt *result, ordlu_status status) {
    ordlu_solve_report report = ORDLU_SOLVE_REPORT_INIT;
    const ordlu_factors *factors = result->factors;
    report.way = result->way;
    report.rank = ordlu_rank(factors);
    report.backward_error = report.condition = report.forward_error = INFINITY;
    if (result->status != ORDLU_OK)
        return report;
    report.certain = TYPED(has_certain_rank)(result);
    report.backward_error = result->found.backward_error;
    report.condition = result->found.condition;
    /* Corrections say nothing of a column that should not have been dropped. */
    const bool keeps_all = report.certain || report.rank == min64(factors->rows, factors->cols);
    if (status == ORDLU_OK && result->doubt < 1 && keeps_all && result->found.forward_error < 1)
        report.forward_error = result->found.forward_error;
    if (status == ORDLU_INCONSISTENT) {
        report.equation = result->found.range.worst.row;
        report.right_hand_side = result->found.range.worst.column;
    }
    return report;
}

static ordlu_status solve_and_report(problem *p, matrix x, ordlu_solve_report *report) {
    ordlu_status fallback = ORDLU_OK;
    const attempt result = TYPED(find_best_way)(p, x, &fallback);
    ordlu_status status = result.status == ORDLU_OK ? TYPED(conclude)(&result) : result.status;
    if (status == ORDLU_ERROR_OVERFLOW) {
        TYPED(fill)(x, make_scalar(NAN, NAN));
        status = ORDLU_INACCURATE;
    }
    if (status >= ORDLU_OK && cancels_at_end(&p->progress.options))
        status = ordlu_fail_cancelled();
    if (status >= ORDLU_OK && report) {
        ordlu_solve_report whole = report_on(&result, status);
        whole.size = report->size;
        whole.independent_columns = report->independent_columns;
        whole.fallback = fallback;
        for (int64_t t = 0; t < whole.rank && whole.independent_columns; t++)
            whole.independent_columns[t] = result.factors->independent_columns[t];
        memcpy(report, &whole, whole.size);
    }
    ordlu_free(result.factors);
    return status;
}

static ordlu_status solve_stored(storage shape, const scalar *a, int64_t lda, matrix b, matrix x,
                                 const ordlu_options *options, ordlu_solve_report *report) {
    problem p = {.shape = shape, .b = b};
    coefficients stored;
    ordlu_status status = TYPED(check_stored)(shape.is_band ? "ab" : "a", shape, a, lda, &stored);
    if (status == ORDLU_OK)
        status = TYPED(check_input)("b", b);
    if (status == ORDLU_OK)
        status = TYPED(check_output)("x", x);
    if (status == ORDLU_OK)
        status = ordlu_check_options(options, &p.progress.options);
    if (status == ORDLU_OK)
        status = check_report(report);
    if (status == ORDLU_OK)
        status = TYPED(open_problem)(&p, stored);
    if (status != ORDLU_OK)
        return status;

    kept_error before;
    ordlu_keep_error(&before);
    status = solve_and_report(&p, x, report);
    if (status >= ORDLU_OK)
        ordlu_restore_error(&before);
    TYPED(close_problem)(&p);
    return status;
}

ordlu_status TYPED(linsolve)(int layout, int64_t m, int64_t n, int64_t nrhs, const scalar *a,
                             int64_t lda, const scalar *b, int64_t ldb, scalar *x, int64_t ldx,
                             const ordlu_options *options, ordlu_solve_report *report) {
    return solve_stored((storage){layout, m, n, false, 0, 0}, a, lda, view(layout, m, nrhs, b, ldb),
                        view(layout, n, nrhs, x, ldx), options, report);
}

ordlu_status TYPED(linsolve_band)(int layout, int64_t m, int64_t n, int64_t kl, int64_t ku,
                                  int64_t nrhs, const scalar *ab, int64_t ldab, const scalar *b,
                                  int64_t ldb, scalar *x, int64_t ldx, const ordlu_options *options,
                                  ordlu_solve_report *report) {
    return solve_stored((storage){layout, m, n, true, kl, ku}, ab, ldab,
                        view(layout, m, nrhs, b, ldb), view(layout, n, nrhs, x, ldx), options,
                        report);
}
