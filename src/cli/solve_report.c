#include <inttypes.h>

#include "cli/dependent.h"
#include "cli/prose.h"
#include "cli/solve.h"

enum { MOST_ROWS = 20 };

static void print_contradiction(const solution *result) {
    const fit *quality = &result->quality;
    char which[64] = "";
    if (result->b.columns > 1)
        (void)snprintf(which, sizeof which, " for right-hand side %" PRId64,
                       quality->right_hand_side + 1);
    say("%s system has no solution%s: its equations contradict each other.",
        ordlu_certain(result->factors) ? "The" : "As far as rounding lets one tell, the", which);
    say("Equation %" PRId64
        " cannot hold together with the others. For the closest fit, use a least-squares solver.",
        quality->equation + 1);
    if (quality->backward_error < cbrt(epsilon_of(result->a.scalar)))
        say("The misfit is small, so it may come from rounding in the data rather than from the "
            "problem itself.");
}

static void print_verdict(const solution *result) {
    static const char *const causes[] = {
        [NO_LU] = "The matrix has no LU factorization without permutation",
        [OVERFLOWED] = "Elimination without pivoting overflowed",
        [FAILED_CHECK] = "Elimination without pivoting gave no trustworthy solution"};
    switch (result->outcome) {
    case SOLVED:
        say("Solved.");
        break;
    case INCONSISTENT:
        print_contradiction(result);
        return;
    case SINGULAR:
        say("Found no solution: the matrix is singular to working precision, and x would consist "
            "of magnified rounding errors. For the closest fit, use a least-squares solver.");
        break;
    case INACCURATE:
        if (isfinite(result->quality.backward_error))
            say("Found no accurate solution: rounding errors grew too much, even with pivoting. A "
                "solver that uses QR or complete pivoting may find one.");
        else
            say("Found no solution: the numbers overflowed, even with pivoting. Scaling the matrix "
                "or the right-hand sides may help.");
        break;
    }
    if (result->fallback != NO_FALLBACK)
        say("%s, so ordlu fell back to LAPACK's pivoted solver.", causes[result->fallback]);
}

static void print_facts(const solution *result) {
    const label path = shorten(input_name(result->asked->right_hand_sides), PATH_LABEL);
    putchar('\n');
    say_matrix(result->asked, &result->a);
    if (result->factors)
        say_rank(result->asked, &result->a, ordlu_rank(result->factors),
                 ordlu_certain(result->factors));
    say_fact("Right-hand side", "%s: %" PRId64 " x %" PRId64, path.text, result->b.rows,
             result->b.columns);
    if (result->outcome != SINGULAR && isfinite(result->quality.backward_error))
        say_fact("Backward error", "%-8.2g |b - Ax| / (|A| |x| + |b|)",
                 result->quality.backward_error);
}

static label name_of_unknown(const io_matrix *a, int64_t j) {
    if (a->column_names && *a->column_names[j])
        return shorten(a->column_names[j], 2 * SHORT_LABEL);
    label name;
    (void)snprintf(name.text, sizeof name.text, "x%" PRId64, j + 1);
    return name;
}

static void print_value(const io_matrix *x, int64_t i, int64_t j, bool is_last) {
    const int digits = is_single(x->scalar) ? 6 : 12, width = digits + 7;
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
    const int64_t rows = smaller(x->rows, MOST_ROWS);
    const int64_t columns = smaller(x->columns, is_complex(x->scalar) ? 2 : 3);
    int width = 0;
    for (int64_t i = 0; i < rows; i++) {
        const label name = name_of_unknown(&result->a, i);
        if (count_characters(name.text) > width)
            width = count_characters(name.text);
    }
    putchar('\n');
    for (int64_t i = 0; i < rows; i++) {
        const label name = name_of_unknown(&result->a, i);
        printf("  %s%*s =", name.text, width - count_characters(name.text), "");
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
    const bool solved = result->outcome == SOLVED;
    print_verdict(result);
    print_facts(result);

    if (solved && !asked->output && !is_empty(&result->x))
        print_unknowns(result);
    if (solved && result->solved_for < a->columns) {
        const axis columns = columns_of(a, result->factors);
        putchar('\n');
        say("This is one of many solutions: the one that is 0 for each dependent column.");
        print_dependent(&columns, NULL);
    }
    if (asked->output)
        putchar('\n');
    say_output("the solution", asked->output, solved);

    if (solved && is_ill_conditioned(result)) {
        putchar('\n');
        say("Warning: the matrix is ill-conditioned, with a condition number of %.1e or more. The "
            "solution satisfies the equations, but tiny changes in the data could change it a lot.",
            result->quality.condition);
    }
    if (result->factors && !ordlu_certain(result->factors))
        warn_uncertain(asked, a,
                       solved ? "the solution was checked, but the rank is" : "the rank is");
}
