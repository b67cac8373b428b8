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

static void print_verdict(const solution *result) {
    if (result->status == ORDLU_OK)
        say("Solved.");
    else if (result->status == ORDLU_INCONSISTENT)
        print_contradiction(result);
    else if (result->status == ORDLU_SINGULAR)
        say("Found no solution: the matrix is singular to working precision, and x would consist "
            "of magnified rounding errors. For the closest fit, use a least-squares solver.");
    else if (isfinite(result->report.backward_error))
        say("Found no accurate solution: rounding errors grew too much, even with pivoting. A "
            "solver that uses QR or complete pivoting may find one.");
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

    /* Half the digits of x, or more, may be rounding errors. */
    if (solved && result->report.condition * sqrt(epsilon_of(a->scalar)) > 1) {
        putchar('\n');
        say("Warning: the matrix is ill-conditioned, with a condition number of %.1e or more. The "
            "solution satisfies the equations, but tiny changes in the data could change it a lot.",
            result->report.condition);
    }
    if (!result->report.certain)
        warn_uncertain(asked, a,
                       solved ? "the solution was checked, but the rank is" : "the rank is");
}
