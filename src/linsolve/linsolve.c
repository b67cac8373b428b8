/* ordlu_?linsolve: tries the ways from the quickest to the safest. */
#include <stdlib.h>

#include "base/error.h"
#include "entry/closing.h"
#include "linsolve/factored.h"
#include "linsolve/single.h"
#include "solve/checks.h"

/* Up to this order a try without pivoting costs next to nothing. */
enum { SMALL_ORDER = 256 };

/* A larger matrix, unless it is tall, gets one where its leading block has next to no growth, as a
 * dominant or definite one has. A general block of this order has ten times as much or more. */
enum { SCOUTED_ORDER = 48, MOST_GROWTH = 4 };

/* ORDLU_OK where a try without pivoting is worth it, ORDLU_INACCURATE where not, or an error. */
static ordlu_status scout_in_order(const problem *p) {
    const matrix a = p->given.a;
    if (p->options.form == ORDLU_FORM_PIVOTED)
        return ORDLU_INACCURATE;
    if (max64(a.rows, a.cols) <= SMALL_ORDER || p->options.zero == ORDLU_ZERO_EXACT)
        return ORDLU_OK;
    if (a.rows > a.cols)
        return ORDLU_INACCURATE;
    const int64_t order = min64(SCOUTED_ORDER, a.rows);
    ordlu_factors *found;
    const ordlu_status status =
        TYPED(analyze)(p->layout, order, order, a.data, a.stride, NULL, &found);
    const bool is_tame = status == ORDLU_OK && ordlu_growth(found) <= MOST_GROWTH;
    ordlu_free(found);
    return is_tame || status == ORDLU_ERROR_MEMORY ? status : ORDLU_INACCURATE;
}

/* Whether no other way is to be tried. */
static bool is_final(ordlu_status status) {
    return status <= ORDLU_OK && status != ORDLU_ERROR_OVERFLOW;
}

/* A doubtful column, or one under a threshold, may be just what the solution needs. */
static bool may_have_dropped_too_much(const problem *p, const attempt *first) {
    const matrix a = p->given.a;
    const ordlu_zero zero = p->options.zero;
    if (first->status < ORDLU_OK || first->factors->rank == min64(a.rows, a.cols))
        return false;
    if (zero == ORDLU_ZERO_THRESHOLD)
        return first->status != ORDLU_OK;
    return zero == ORDLU_ZERO_AUTO && !first->certain &&
           (first->status != ORDLU_OK || first->found.misfit > CLOSE_FIT);
}

/* Replaces *result and `x` only by a better solution. */
static void retry(problem *p, ordlu_zero zero, matrix x, attempt *result) {
    scalar *memory = malloc((size_t)(x.rows * x.cols + 1) * sizeof(scalar));
    if (!memory) {
        result->status = ordlu_fail_memory();
        return;
    }
    const matrix other_x = dense(memory, x.rows, x.cols, x.row_major);
    attempt other = TYPED(solve_pivoted)(p, zero, other_x);
    /* Pivots that are noise can make the same miss look like noise too. */
    const bool has_fit = result->status == ORDLU_OK || result->status == ORDLU_INCONSISTENT;
    const bool is_better =
        other.status == ORDLU_OK && (!has_fit || other.found.misfit < result->found.misfit / 2);
    if (is_better) {
        TYPED(copy)(other_x, x);
        ordlu_free(result->factors);
        *result = other;
    } else {
        /* A contradiction found with a huge x and a doubtful rank says little. */
        const bool is_singular = other.status == ORDLU_SINGULAR && result->status != ORDLU_OK &&
                                 result->found.condition * sqrt((double)UNIT_ROUNDOFF) > 1;
        if (is_singular || (other.status < ORDLU_OK && is_final(other.status)))
            result->status = other.status;
        ordlu_free(other.factors);
    }
    free(memory);
}

static attempt solve_safely(problem *p, matrix x) {
    attempt result = TYPED(solve_pivoted)(p, p->options.zero, x);
    if (may_have_dropped_too_much(p, &result))
        retry(p, ORDLU_ZERO_STRICT, x, &result);
    /* Where the units of a few columns set the sizes of sparse rows, scaling hides the others. */
    if (result.status == ORDLU_INCONSISTENT && p->scales) {
        p->scales = NULL;
        retry(p, p->options.zero, x, &result);
    }
    if (result.status == ORDLU_ERROR_OVERFLOW) {
        TYPED(fill)(x, make_scalar(NAN, NAN));
        result.status = ORDLU_INACCURATE;
        result.found.backward_error = result.found.condition = INFINITY;
    }
    return result;
}

/* Surveys the problem, and gives ORDLU_INACCURATE where that is all. */
static attempt start(problem *p, bool pivots, matrix x) {
#ifdef ORDLU_HAS_SINGLE_WAY
    if (p->options.form != ORDLU_FORM_PIVOTED && TYPED(suits_single)(p))
        return TYPED(solve_in_single)(p, pivots, x);
#endif
    (void)pivots;
    (void)x;
    const ordlu_status status = TYPED(survey_problem)(p, NULL);
    return new_attempt(ORDLU_WAY_SINGLE, status == ORDLU_OK ? ORDLU_INACCURATE : status);
}

static attempt solve_quickly(problem *p, matrix x, ordlu_status *fallback) {
    const ordlu_status outlook = scout_in_order(p);
    if (outlook < ORDLU_OK)
        return new_attempt(ORDLU_WAY_IN_ORDER, outlook);
    attempt result = start(p, outlook != ORDLU_OK, x);
    if (!is_final(result.status) && outlook == ORDLU_OK) {
        ordlu_free(result.factors);
        result = TYPED(solve_in_order)(p, x);
        *fallback = result.status == ORDLU_NO_LU || result.status <= ORDLU_OK ? result.status
                                                                              : ORDLU_INACCURATE;
    }
    if (is_final(result.status))
        return result;
    ordlu_free(result.factors);
    const bool only_confirms = result.needs_confirming;
    result = solve_safely(p, x);
    if (only_confirms && result.status == ORDLU_OK)
        *fallback = ORDLU_OK;
    return result;
}

static void fill_report(const attempt *result, ordlu_status fallback, ordlu_solve_report *report) {
    const bool contradicts = result->status == ORDLU_INCONSISTENT;
    report->way = result->way;
    report->fallback = fallback;
    report->rank = ordlu_rank(result->factors);
    report->certain = result->certain;
    report->backward_error = result->found.backward_error;
    report->condition = result->found.condition;
    report->equation = contradicts ? result->found.worst.row : -1;
    report->right_hand_side = contradicts ? result->found.worst.column : -1;
    for (int64_t t = 0; t < report->rank && report->independent_columns; t++)
        report->independent_columns[t] = result->factors->independent_columns[t];
}

static ordlu_status check_arguments(problem *p, matrix x, const ordlu_options *options,
                                    const ordlu_solve_report *report) {
    const matrix a = p->given.a;
    ordlu_status status = ordlu_check_array("a", p->layout, a.rows, a.cols, a.data, a.stride);
    if (status == ORDLU_OK)
        status = TYPED(check_input)("b", p->b);
    if (status == ORDLU_OK)
        status = TYPED(check_output)("x", x);
    if (status == ORDLU_OK)
        status = ordlu_check_options(options, &p->options);
    if (status == ORDLU_OK && report && report->size != sizeof *report &&
        report->size != offsetof(ordlu_solve_report, forward_error))
        return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                          "report.size is %zu: start from ORDLU_SOLVE_REPORT_INIT, with a header "
                          "no newer than the library",
                          report->size);
    return status;
}

ordlu_status TYPED(linsolve)(int layout, int64_t m, int64_t n, int64_t nrhs, const scalar *a,
                             int64_t lda, const scalar *b, int64_t ldb, scalar *x, int64_t ldx,
                             const ordlu_options *options, ordlu_solve_report *report) {
    problem p = {.layout = layout,
                 .given.a = view(layout, m, n, a, lda),
                 .b = view(layout, m, nrhs, b, ldb)};
    const matrix solution = view(layout, n, nrhs, x, ldx);
    ordlu_status status = check_arguments(&p, solution, options, report);
    if (status == ORDLU_OK)
        status = TYPED(open_problem)(&p);
    if (status != ORDLU_OK)
        return status;
    ordlu_status fallback = ORDLU_OK;
    const attempt result = solve_quickly(&p, solution, &fallback);
    TYPED(close_problem)(&p);

    status = result.status;
    if (status >= ORDLU_OK && cancels_at_end(&p.options))
        status = ordlu_fail_cancelled();
    if (status >= ORDLU_OK && report)
        fill_report(&result, fallback, report);
    ordlu_free(result.factors);
    return status;
}
