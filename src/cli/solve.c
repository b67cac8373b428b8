#include "cli/solve.h"

#include <inttypes.h>
#include <stdlib.h>

#include "cli/band.h"
#include "cli/progress.h"

static bool match_shapes(solution *result, io_error *error) {
    const io_matrix *a = &result->a;
    io_matrix *b = &result->b;
    if (b->rows != a->rows && b->rows == 1 && b->columns == a->rows) {
        /* One right-hand side, written on one line. */
        *b = (io_matrix){.scalar = b->scalar,
                         .rows = b->columns,
                         .columns = 1,
                         .values = b->values,
                         .row_names = b->column_names,
                         .column_names = b->row_names};
    }
    if (b->rows != a->rows)
        return fail(error,
                    "%s is %" PRId64 " x %" PRId64 " and %s is %" PRId64 " x %" PRId64
                    "; the right-hand sides need one row for each row of the matrix",
                    input_name(result->asked->matrix), a->rows, a->columns,
                    input_name(result->asked->right_hand_sides), b->rows, b->columns);
    return true;
}

static bool read_system(solution *result, io_error *error) {
    const request *asked = result->asked;
    io_matrix *a = &result->a, *b = &result->b;
    return read_matrix(a, asked, error) &&
           read_input(b, asked->right_hand_sides, asked->reading, error) &&
           match_shapes(result, error) && promote(a, b->scalar, error) &&
           promote(b, a->scalar, error) &&
           io_matrix_create(&result->x, a->scalar, a->columns, b->columns, error);
}

/* A band is solved without pivoting. That stands if it leaves no doubt. */
static bool pivoting_may_help(const solution *result) {
    const ordlu_solve_report *report = &result->report;
    const bool is_answer = result->status == ORDLU_INCONSISTENT ||
                           (result->status == ORDLU_OK && isfinite(report->forward_error));
    return result->status >= 0 && !(is_answer && report->certain);
}

static bool find_solution(solution *result, io_error *error) {
    io_matrix *a = &result->a, *b = &result->b, *x = &result->x;
    ordlu_solve_report *report = &result->report;
    if (!check_memory(a, result->asked, 0, error))
        return false;
    report->independent_columns = calloc((size_t)smaller(a->rows, a->columns) + 1, sizeof(int64_t));
    if (!report->independent_columns)
        return fail_memory(error);
    progress_stage("Solving");
    result->status = solve_system(a, b, x, &result->asked->options, report);
    if (a->is_band && pivoting_may_help(result) && fits_dense(a)) {
        if (!make_dense(a, result->asked, "pivoting", error))
            return false;
        result->status = solve_system(a, b, x, &result->asked->options, report);
    }
    /* The solver does not say whether it went on from the pivoted to the two-sided form. */
    result->columns = columns_from(a, report->rank, report->independent_columns,
                                   report->way != ORDLU_WAY_PIVOTED);
    return result->status >= 0 || fail_library(error, result->asked->matrix);
}

/* The JSON's `fallback` and `rank` speak of the factors in order under the test that was asked for.
 * The solver may have skipped those, or gone on to another test. */
static bool describe_in_order(solution *result, io_error *error) {
    const io_matrix *a = &result->a;
    const ordlu_options *options = &result->asked->options;
    ordlu_solve_report *report = &result->report;
    const bool skipped = report->fallback == ORDLU_OK,
               by_threshold = options->zero == ORDLU_ZERO_THRESHOLD;
    if (a->is_band || report->way == ORDLU_WAY_IN_ORDER || !(skipped || by_threshold))
        return true;
    ordlu_factors *factors = NULL;
    const ordlu_status status = BY_SCALAR(a->scalar, analyze, ORDLU_COL_MAJOR, a->rows, a->columns,
                                          a->values, stride_of(a), options, &factors);
    if (skipped && (status == ORDLU_NO_LU || status == ORDLU_ERROR_OVERFLOW))
        report->fallback = status;
    if (by_threshold && factors)
        report->rank = ordlu_rank(factors);
    ordlu_free(factors);
    return status >= 0 || status == ORDLU_ERROR_OVERFLOW ||
           fail_library(error, result->asked->matrix);
}

static bool write_solution(const solution *result, io_outputs *outputs, io_error *error) {
    const char *path = result->asked->output;
    progress_stage("Writing");
    return !path || result->status != ORDLU_OK ||
           (io_outputs_write_matrix(outputs, path, &result->x, error) &&
            io_outputs_commit(outputs, error));
}

exit_status run_solve(const request *asked, io_outputs *outputs, io_error *error) {
    solution result = {.asked = asked, .report = ORDLU_SOLVE_REPORT_INIT};
    exit_status status = EXIT_ERROR;
    if (read_system(&result, error) && find_solution(&result, error) &&
        (!asked->json || describe_in_order(&result, error)) &&
        write_solution(&result, outputs, error)) {
        if (result.status == ORDLU_OK && !asked->json)
            result.relations = find_relations(&result.columns, &asked->options);
        progress_stop();
        (asked->json ? print_solve_json : print_solve_report)(&result);
        status = result.status == ORDLU_OK ? EXIT_DONE : EXIT_NO_ANSWER;
    }
    free(result.report.independent_columns);
    io_matrix_free(&result.a);
    io_matrix_free(&result.b);
    io_matrix_free(&result.x);
    return status;
}
