#include <inttypes.h>

#include "cli/dependent.h"
#include "cli/prose.h"
#include "cli/solve.h"

static void print_contradiction(const solution *result) {
    const ordlu_solve_report *report = &result->report;
    char which[64] = "";
    if (result->b.columns > 1)
        (void)snprintf(which, sizeof which, " for right-hand side %" PRId64,
                       report->right_hand_side + 1);
    say("%s system has no solution%s: its equations contradict each other.",
        report->certain ? "The" : "As far as rounding lets one tell, the", which);
    say("Equation %" PRId64
        " cannot hold together with the others. For the closest fit, use a least-squares solver.",
        report->equation + 1);
    const double like_rounded_data = 1e-3;
    if (report->backward_error < like_rounded_data)
        say("The misfit is small. If it comes from rounding in the data, allow for it with a "
            "--tolerance of about %.0e.",
            10 * report->backward_error);
}

static void print_success(const solution *result) {
    const double rounding = 64 * epsilon_of(result->a.scalar);
    if (!isfinite(result->report.forward_error))
        say("Found an x that fits the right-hand side, but the matrix is too near singular to know "
            "its error.");
    else if (has_own_limit(&result->asked->options) && result->report.backward_error > rounding)
        say("Solved the independent equations. The others miss by no more than was allowed.");
    else
        say("Solved.");
}

static void print_verdict(const solution *result) {
    if (result->status == ORDLU_OK)
        print_success(result);
    else if (result->status == ORDLU_INCONSISTENT)
        print_contradiction(result);
    else if (result->status == ORDLU_SINGULAR)
        say("Found no solution: the matrix is singular to rounding, with its rank in doubt, and "
            "no x is sure to fit the right-hand side. For the closest fit, use a least-squares "
            "solver.");
    else if (result->a.is_band)
        say("Found no accurate solution without pivoting. ordlu pivots only in dense storage, "
            "where "
            "this matrix does not fit. Use a band solver that pivots, such as LAPACK's dgbsv.");
    else if (isfinite(result->report.backward_error))
        say("Found no accurate solution: rounding errors grew too much, even with pivoting. A "
            "solver that uses QR may find one.");
    else
        say("Found no solution: the numbers overflowed, even with pivoting. Scaling the matrix "
            "or the right-hand sides may help.");
}

static const char *method_of(const ordlu_solve_report *report) {
    if (report->way == ORDLU_WAY_SINGLE)
        return "LU in single precision, refined in double";
    if (report->way == ORDLU_WAY_IN_ORDER)
        return "LU without pivoting";
    if (report->fallback == ORDLU_NO_LU)
        return "pivoted LU, since there is none without permutation";
    if (report->fallback == ORDLU_ERROR_OVERFLOW)
        return "pivoted LU, since the one without pivoting overflowed";
    return "pivoted LU";
}

static void print_facts(const solution *result) {
    const ordlu_solve_report *report = &result->report;
    const label path = shorten(input_name(result->asked->right_hand_sides), PATH_LABEL);
    putchar('\n');
    say_matrix(result->asked, &result->a);
    say_rank(result->asked, &result->a, report->rank, report->certain);
    say_fact("Right-hand side", "%s: %" PRId64 " x %" PRId64, path.text, result->b.rows,
             result->b.columns);
    say_fact("Method", "%s", method_of(report));
    if (result->status != ORDLU_SINGULAR && isfinite(report->backward_error))
        say_fact("Backward error", "%-8.2g |b - Ax| / (|A| |x| + |b|)", report->backward_error);
    if (result->status == ORDLU_OK && isfinite(report->forward_error))
        say_fact("Forward error", "%-8.2g |x - exact| / |x|, estimated", report->forward_error);
}

static void print_value(const io_matrix *x, int64_t i, int64_t j, bool is_last) {
    const int digits = digits_of(x->scalar), width = digits + 7;
    const double complex value = entry_of(x, i, j) + 0.0; /* no "-0" */
    char text[64];
    if (is_complex(x->scalar))
        (void)snprintf(text, sizeof text, "% .*g%+.*gi", digits, creal(value), digits,
                       cimag(value) + 0.0);
    else
        (void)snprintf(text, sizeof text, "% .*g", digits, creal(value));
    printf(" %-*s", is_last ? 0 : width * (is_complex(x->scalar) ? 2 : 1), text);
}

static void print_unknowns(const solution *result) {
    const io_matrix *x = &result->x;
    const int64_t rows = smaller(x->rows, MOST_LISTED);
    const int64_t columns = smaller(x->columns, is_complex(x->scalar) ? 2 : 3);
    putchar('\n');
    for (int64_t i = 0; i < rows; i++) {
        print_list_name(result->a.column_names, "x", i, rows);
        printf(" =");
        for (int64_t j = 0; j < columns; j++)
            print_value(x, i, j, j + 1 == columns);
        putchar('\n');
    }
    if (rows < x->rows || columns < x->columns)
        say("This is the start of the %" PRId64 " x %" PRId64
            " solution. --output FILE writes all of it.",
            x->rows, x->columns);
}

/* Each warning means that half the digits of x, or more, are in doubt. */
static void warn_of_errors(const solution *result) {
    const double epsilon = epsilon_of(result->a.scalar);
    const double error = result->report.forward_error;
    const double movement = result->report.condition * epsilon / 2;
    if (isfinite(error) && error > sqrt(epsilon)) {
        putchar('\n');
        say("Warning: x may differ from the exact solution by %.0e times its size.", error);
    }
    if (isfinite(movement) && movement > sqrt(epsilon)) {
        putchar('\n');
        say("Warning: the matrix is ill-conditioned. Rounding the data in their last digit moves x "
            "by about %.0e times its size.",
            movement);
    }
}

void print_solve_report(const solution *result) {
    const request *asked = result->asked;
    const io_matrix *a = &result->a;
    const bool solved = result->status == ORDLU_OK;
    print_verdict(result);
    print_facts(result);

    if (solved && !asked->output && !is_empty(&result->x))
        print_unknowns(result);
    if (solved && result->report.rank < a->columns) {
        putchar('\n');
        say("This is one of many solutions: the one that is 0 for each dependent column.");
        print_dependent(&result->columns, &result->relations);
    }
    if (asked->output)
        putchar('\n');
    say_output("the solution", asked->output, solved);

    if (solved)
        warn_of_errors(result);
    if (!result->report.certain)
        warn_uncertain(
            asked, a, solved ? "x was checked against the matrix, but the rank is" : "the rank is");
}
