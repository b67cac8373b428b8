#include "cli/solve.h"

#include <inttypes.h>

#include "cli/pivoted.h"
#include "cli/progress.h"

static bool match_shapes(solution *result, io_error *error) {
    const io_matrix *a = &result->a;
    io_matrix *b = &result->b;
    if (b->rows != a->rows && b->rows == 1 && b->columns == a->rows) {
        /* One right-hand side, written on one line. */
        *b = (io_matrix){b->scalar, b->columns, 1, b->values, b->column_names, b->row_names};
    }
    if (b->rows != a->rows)
        return fail(error,
                    "%s is %" PRId64 " x %" PRId64 " and %s is %" PRId64 " x %" PRId64
                    "; the right-hand sides need one row for each row of the matrix",
                    input_name(result->asked->matrix), a->rows, a->columns,
                    input_name(result->asked->right_hand_sides), b->rows, b->columns);
    return b->columns == (ordlu_int)b->columns ||
           fail(error, "%s has too many columns for a %d-bit BLAS",
                input_name(result->asked->right_hand_sides), ORDLU_INT_BITS);
}

static bool read_system(solution *result, io_error *error) {
    const request *asked = result->asked;
    io_matrix *a = &result->a, *b = &result->b;
    return read_input(a, asked->matrix, asked, error) &&
           read_input(b, asked->right_hand_sides, asked, error) && match_shapes(result, error) &&
           promote(a, b->scalar, error) && promote(b, a->scalar, error) &&
           io_matrix_create(&result->x, a->scalar, a->columns, b->columns, error);
}

bool is_ill_conditioned(const solution *result) {
    return result->quality.condition * sqrt(epsilon_of(result->a.scalar)) > 1;
}

/* A small backward error is not enough: a singular matrix gives one for any b, through a huge x. */
static solve_outcome judge(solution *result, linear_system *system, bool may_be_singular) {
    const double most_of_b_lost = 0.1;
    const fit quality = result->quality = measure_fit(system, &result->x, NULL, result->a.rows);
    const bool some_depend = result->solved_for < result->a.rows;
    if (quality.backward_error >
        (some_depend ? collected_rounding_level : rounding_level)(&result->a))
        return INACCURATE;
    const double lost = fmax(quality.residual, quality.condition * epsilon_of(result->a.scalar));
    if (lost > most_of_b_lost || (may_be_singular && is_ill_conditioned(result)))
        return SINGULAR;
    return SOLVED;
}

static ordlu_status substitute_and_refine(solution *result, const io_matrix *packed) {
    const io_matrix *a = &result->a, *b = &result->b, *x = &result->x;
    const int64_t lda = stride_of(a), ldx = stride_of(x);
    progress_stage("Solving");
    const ordlu_status status =
        BY_SCALAR(a->scalar, ordlu_, solve, result->factors, packed->values, lda,
                  ORDLU_NO_TRANSPOSE, b->columns, b->values, lda, x->values, ldx);
    if (status != ORDLU_OK)
        return status;
    return BY_SCALAR(a->scalar, ordlu_, refine, result->factors, packed->values, lda, a->values,
                     lda, ORDLU_NO_TRANSPOSE, b->columns, b->values, lda, x->values, ldx, NULL);
}

/* Leaves result->fallback at NO_FALLBACK only with a good solution. */
static bool solve_in_order(solution *result, linear_system *system, io_error *error) {
    const io_matrix *a = &result->a;
    const ordlu_options *options = &result->asked->options;
    io_matrix packed;
    if (!check_memory(a, result->asked, 0, error) ||
        !io_matrix_create(&packed, a->scalar, a->rows, a->columns, error))
        return false;
    progress_stage("Factoring");
    copy_values(&packed, a);
    ordlu_status status = factor_in_place(&packed, options, &result->factors);
    if (status == ORDLU_OK)
        status = substitute_and_refine(result, &packed);
    io_matrix_free(&packed);

    /* Exact pivots say nothing of how near the matrix is to a singular one. */
    const bool unclear = !ordlu_certain(result->factors) || options->zero == ORDLU_ZERO_EXACT;
    result->solved_for = ordlu_rank(result->factors);
    if (status == ORDLU_ERROR_OVERFLOW)
        result->fallback = OVERFLOWED;
    else if (status < 0)
        return fail_library(error, result->asked->matrix);
    else if (status == ORDLU_NO_LU)
        result->fallback = NO_LU;
    else if (status != ORDLU_OK || judge(result, system, unclear) != SOLVED)
        result->fallback = FAILED_CHECK;
    return true;
}

static bool try_pivoted(solution *result, linear_system *system, const int64_t *unknowns,
                        int64_t count, io_error *error) {
    pivoted_outcome pivoted;
    if (!solve_pivoted(system, unknowns, count, &result->x, &pivoted, error))
        return false;
    result->solved_for = count;
    result->outcome = judge(result, system, pivoted.singular);
    if (!pivoted.factored && result->outcome != SOLVED)
        result->outcome = SINGULAR;
    else if (pivoted.factored && !pivoted.converged)
        result->outcome = INACCURATE;
    else if (result->outcome == INACCURATE)
        result->outcome = INCONSISTENT;
    return true;
}

/* Pivoting runs on the independent columns, so that it also serves singular and rectangular
 * systems. A verdict of "inconsistent" comes from here too: poor factors could feign one. */
static bool fall_back(solution *result, linear_system *system, io_error *error) {
    const io_matrix *a = &result->a;
    const ordlu_factors *factors = result->factors;
    progress_stage("Solving with pivoting");
    if (!factors) {
        if (a->columns > a->rows)
            return fail_library(error, result->asked->matrix);
        return try_pivoted(result, system, NULL, a->columns, error);
    }
    const int64_t rank = ordlu_rank(factors);
    if (!try_pivoted(result, system, ordlu_independent_columns(factors), rank, error))
        return false;
    const bool may_be_full =
        rank < a->columns && a->columns <= a->rows &&
        (!ordlu_certain(factors) || result->asked->options.zero == ORDLU_ZERO_THRESHOLD);
    if (result->outcome == SOLVED || !may_be_full)
        return true;

    const solution first = *result;
    if (!try_pivoted(result, system, NULL, a->columns, error))
        return false;
    if (result->outcome != SOLVED)
        *result = first;
    return true;
}

static bool find_solution(solution *result, io_error *error) {
    linear_system system;
    const bool done = system_create(&system, &result->a, &result->b, error) &&
                      solve_in_order(result, &system, error) &&
                      (result->fallback == NO_FALLBACK || fall_back(result, &system, error));
    system_free(&system);
    return done;
}

static bool write_solution(const solution *result, io_outputs *outputs, io_error *error) {
    const char *path = result->asked->output;
    progress_stage("Writing");
    return !path || result->outcome != SOLVED ||
           (io_outputs_write_matrix(outputs, path, &result->x, error) &&
            io_outputs_commit(outputs, error));
}

exit_status run_solve(const request *asked, io_outputs *outputs, io_error *error) {
    solution result = {.asked = asked, .outcome = SOLVED, .fallback = NO_FALLBACK};
    exit_status status = EXIT_ERROR;
    if (read_system(&result, error) && find_solution(&result, error) &&
        write_solution(&result, outputs, error)) {
        progress_stop();
        (asked->json ? print_solve_json : print_solve_report)(&result);
        status = result.outcome == SOLVED ? EXIT_DONE : EXIT_NO_ANSWER;
    }
    ordlu_free(result.factors);
    io_matrix_free(&result.a);
    io_matrix_free(&result.b);
    io_matrix_free(&result.x);
    return status;
}
