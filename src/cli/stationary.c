#include "cli/stationary.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "cli/progress.h"

/* Whether the rows are named after the same states as the columns, but in another order. */
static bool has_shuffled_names(const io_matrix *p) {
    bool differs = false;
    for (int64_t i = 0; i < p->rows && p->row_names && p->column_names; i++) {
        if (strcmp(p->row_names[i], p->column_names[i]) == 0)
            continue;
        int64_t j = 0;
        while (j < p->columns && strcmp(p->row_names[i], p->column_names[j]) != 0)
            j++;
        if (j == p->columns)
            return false;
        differs = true;
    }
    return differs;
}

static bool check_chain(const io_matrix *p, const char *name, io_error *error) {
    if (p->rows != p->columns)
        return fail(error,
                    "%s is %" PRId64 " x %" PRId64
                    "; a chain needs one row and one column for each state",
                    name, p->rows, p->columns);
    if (is_complex(p->scalar))
        return fail(error, "%s is complex; the rates of a chain are real", name);
    return !has_shuffled_names(p) ||
           fail(error, "%s: the rows and the columns list the states in different orders", name);
}

/* The slack is wide enough for two printed digits, and shrinks with the rates of a slow chain. */
static int64_t count_sums(const io_matrix *p, bool by_rows, double total) {
    int64_t count = 0;
    for (int64_t k = 0; k < p->rows; k++) {
        double leaving = 0;
        for (int64_t other = 0; other < p->rows; other++)
            if (other != k)
                leaving += creal(by_rows ? entry_of(p, k, other) : entry_of(p, other, k));
        const double slack = 0.05 * leaving + total * epsilon_of(p->scalar);
        count += fabs(creal(entry_of(p, k, k)) + leaving - total) <= slack;
    }
    return count;
}

/* A few columns that leak do not hide a transposed chain. */
static chain_kind kind_of_chain(const io_matrix *p) {
    const int64_t n = p->rows, ones = count_sums(p, true, 1);
    if (ones == n)
        return PROBABILITIES;
    const int64_t zeros = count_sums(p, true, 0);
    if (zeros == n)
        return GENERATOR;
    for (int total = 0; total <= 1; total++) {
        const int64_t columns = count_sums(p, false, total);
        if (columns > ones && columns > zeros && 2 * columns >= n)
            return TRANSPOSED;
    }
    return RATES;
}

static bool find_probabilities(chain *result, io_error *error) {
    const io_matrix *p = &result->p;
    const int64_t n = p->rows;
    if (!check_memory(p, result->asked, 0, error) ||
        !io_matrix_create(&result->probabilities, p->scalar, 1, n, error))
        return false;
    result->classes = calloc((size_t)n + 1, sizeof *result->classes);
    if (!result->classes)
        return fail_memory(error);

    progress_stage("Eliminating");
    void *found = result->probabilities.values;
    const ordlu_status status =
        is_single(p->scalar)
            ? ordlu_sstationary(ORDLU_COL_MAJOR, n, p->values, stride_of(p), found, result->classes)
            : ordlu_dstationary(ORDLU_COL_MAJOR, n, p->values, stride_of(p), found,
                                result->classes);
    if (status != ORDLU_OK)
        return fail(error, "%s: %s", input_name(result->asked->matrix),
                    ordlu_last_error()->message);

    for (int64_t i = 0; i < n; i++)
        if (result->classes[i] >= result->class_count)
            result->class_count = result->classes[i] + 1;
    result->names = p->column_names ? p->column_names : p->row_names;
    result->kind = kind_of_chain(p);
    return true;
}

static bool write_vectors(chain *result, io_outputs *outputs, io_error *error) {
    const request *asked = result->asked;
    const io_matrix *p = &result->p;
    if (!asked->output && !asked->json)
        return true;
    progress_stage("Writing");
    if (!io_matrix_create(&result->vectors, p->scalar, result->class_count, p->rows, error))
        return false;
    for (int64_t i = 0; i < p->rows; i++)
        if (result->classes[i] >= 0)
            set_entry(&result->vectors, result->classes[i], i,
                      entry_of(&result->probabilities, 0, i));
    return !asked->output ||
           (io_outputs_write_matrix(outputs, asked->output, &result->vectors, error) &&
            io_outputs_commit(outputs, error));
}

exit_status run_stationary(const request *asked, io_outputs *outputs, io_error *error) {
    chain result = {.asked = asked};
    io_read_options reading = asked->reading;
    reading.is_chain = true;
    const bool done = read_input(&result.p, asked->matrix, reading, error) &&
                      check_chain(&result.p, input_name(asked->matrix), error) &&
                      find_probabilities(&result, error) && write_vectors(&result, outputs, error);
    progress_stop();
    if (done)
        (asked->json ? print_stationary_json : print_stationary_report)(&result);
    free(result.classes);
    io_matrix_free(&result.vectors);
    io_matrix_free(&result.probabilities);
    io_matrix_free(&result.p);
    return done ? EXIT_DONE : EXIT_ERROR;
}
