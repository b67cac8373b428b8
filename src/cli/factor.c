#include "cli/factor.h"

#include "cli/band.h"
#include "cli/plot.h"
#include "cli/progress.h"

static bool wants_factors(const request *asked) {
    return asked->lower || asked->upper || asked->null_space;
}

static bool is_dense_file(const char *path) {
    return path && !io_holds_sparse(path);
}

/* Beside A and the packed factors there is one unpacked factor at a time. */
static bool check_room(const request *asked, const io_matrix *a, io_error *error) {
    const double dense = (double)a->rows * (double)a->columns;
    const double sparse = 2 * (double)io_height(a) * (double)a->columns; /* with the indices */
    if (!asked->lower && !asked->upper && !asked->plot)
        return check_memory(a, asked, 0, error);
    if (!a->is_band)
        return check_memory(a, asked, dense, error);
    if (!check_memory(a, asked, sparse, error))
        return false;
    return !(is_dense_file(asked->lower) || is_dense_file(asked->upper)) ||
           check_memory(a, asked, sparse + dense, error) ||
           fail(error, "%s; write L and U to .mtx files, which hold them sparse", error->message);
}

static bool eliminate(factorization *result, io_error *error) {
    const request *asked = result->asked;
    const io_matrix *a = &result->a;
    if (!check_room(asked, a, error) || !io_matrix_create_like(&result->packed, *a, error))
        return false;
    progress_stage("Factoring");
    copy_values(&result->packed, a);
    ordlu_status status = factor_in_place(&result->packed, &asked->options, &result->factors);
    result->computed = status == ORDLU_OK;

    /* The exact verdict stands even where floating point cannot hold the factors. */
    if (status == ORDLU_ERROR_OVERFLOW && asked->options.zero == ORDLU_ZERO_EXACT) {
        if (wants_factors(asked))
            return fail(error,
                        "%s: L and U overflow in floating point; without --lower, --upper and "
                        "--null-space you still get the exact verdict",
                        input_name(asked->matrix));
        io_matrix_free(&result->packed);
        status = BY_SCALAR(a->scalar, analyze, ORDLU_COL_MAJOR, a->rows, a->columns, a->values,
                           stride_of(a), &asked->options, &result->factors);
    }
    result->witness = ordlu_find_witness(result->factors, asked->options.form);
    return status >= 0 || fail_library(error, asked->matrix);
}

/* What a tolerance drops is the user's choice: a dropped entry is at most that share of the largest
 * in its column, so it takes the root of the number of rows to bound them all. */
static double residual_limit(const factorization *result) {
    const ordlu_options *options = &result->asked->options;
    const double tolerance = options->zero == ORDLU_ZERO_RELATIVE ? options->threshold : 0;
    return sqrt(epsilon_of(result->a.scalar)) + tolerance * sqrt((double)result->a.rows);
}

static bool measure_residual(factorization *result, io_error *error) {
    const io_matrix *a = &result->a;
    if (!result->computed)
        return true;
    progress_stage("Measuring the residual");
    const ordlu_status status =
        BY_SCALAR(a->scalar, residual, result->factors, result->packed.values, stride_of(a),
                  a->values, stride_of(a), &result->residual);
    if (status == ORDLU_ERROR_OVERFLOW)
        result->residual = INFINITY;
    else if (status < 0)
        return fail_library(error, result->asked->matrix);
    result->accurate = result->residual <= residual_limit(result);
    return true;
}

typedef enum { LOWER, UPPER } side;

/* Writes one factor and takes its picture for the plot, as far as each was asked for. Only one
 * factor is unpacked at a time, to spare memory. */
static bool stage_factor(const factorization *result, side which, io_outputs *outputs,
                         picture *image, io_error *error) {
    const request *asked = result->asked;
    const char *path = which == LOWER ? asked->lower : asked->upper;
    if (!result->computed || (!path && !asked->plot))
        return true;

    const io_matrix *a = &result->a;
    if (a->is_band) {
        io_sparse sparse;
        const bool done =
            unpack_band(&result->packed, result->factors, which == UPPER, &sparse, error) &&
            (!path || write_sparse(outputs, path, &sparse, error));
        if (done && asked->plot)
            take_sparse_picture(image, &sparse);
        io_sparse_free(&sparse);
        return done;
    }
    const int64_t slots = ordlu_slots(result->factors);
    io_matrix factor;
    if (!io_matrix_create(&factor, a->scalar, which == LOWER ? a->rows : slots,
                          which == LOWER ? slots : a->columns, error))
        return false;
    void *arrays[2] = {NULL, NULL};
    arrays[which] = factor.values;
    const int64_t strides[2] = {stride_of(a), slots > 0 ? slots : 1};
    const ordlu_status status =
        BY_SCALAR(a->scalar, unpack, result->factors, result->packed.values, stride_of(a),
                  arrays[LOWER], strides[LOWER], arrays[UPPER], strides[UPPER]);

    const bool done = (status == ORDLU_OK || fail_library(error, asked->matrix)) &&
                      (!path || io_outputs_write_matrix(outputs, path, &factor, error));
    if (done && asked->plot)
        take_picture(image, &factor);
    io_matrix_free(&factor);
    return done;
}

static bool stage_null_space(const factorization *result, io_outputs *outputs, io_error *error) {
    const request *asked = result->asked;
    if (!result->computed || !asked->null_space)
        return true;
    const double n = (double)result->a.columns, rank = (double)ordlu_rank(result->factors);
    io_matrix basis;
    if (!check_memory(&result->a, asked, n * (n - rank), error) ||
        !find_null_space(&result->packed, result->factors, &basis, error))
        return false;
    const bool done = io_outputs_write_matrix(outputs, asked->null_space, &basis, error);
    io_matrix_free(&basis);
    return done;
}

static bool write_outputs(const factorization *result, io_outputs *outputs, io_error *error) {
    progress_stage("Writing");
    picture lower, upper;
    if (!stage_factor(result, LOWER, outputs, &lower, error) ||
        !stage_factor(result, UPPER, outputs, &upper, error) ||
        !stage_null_space(result, outputs, error))
        return false;
    if (result->asked->plot) {
        FILE *svg = io_outputs_open(outputs, result->asked->plot, error);
        if (!svg)
            return false;
        write_plot(svg, result, &lower, &upper);
    }
    return io_outputs_commit(outputs, error);
}

exit_status run_factor(const request *asked, io_outputs *outputs, io_error *error) {
    factorization result = {.asked = asked, .residual = NAN};
    exit_status status = EXIT_ERROR;
    if (read_matrix(&result.a, asked, error) && eliminate(&result, error) &&
        measure_residual(&result, error) && write_outputs(&result, outputs, error)) {
        io_matrix_free(&result.packed); /* makes room for the search */
        const axis columns = columns_of(&result);
        if (!asked->json)
            result.relations = find_relations(&columns, &asked->options);
        progress_stop();
        (asked->json ? print_factor_json : print_factor_report)(&result);
        status = result.witness ? EXIT_NO_ANSWER : EXIT_DONE;
    }
    ordlu_free(result.factors);
    io_matrix_free(&result.packed);
    io_matrix_free(&result.a);
    return status;
}
