#include <inttypes.h>

#include "cli/prose.h"
#include "cli/stationary.h"

static void print_verdict(const chain *result) {
    if (result->class_count == 0)
        say("The chain has no states.");
    else if (result->class_count == 1)
        say("The chain has one stationary vector.");
    else
        say("The chain has %" PRId64 " closed classes, each with a stationary vector of its own. "
            "Any mixture of these is stationary too.",
            result->class_count);
}

static void print_facts(const chain *result) {
    int64_t transient = 0;
    for (int64_t i = 0; i < result->p.rows; i++)
        transient += result->classes[i] < 0;
    putchar('\n');
    say_matrix(result->asked, &result->p);
    say_fact("Read as", "%s from each row's state to each column's",
             result->kind == PROBABILITIES ? "probabilities" : "rates");
    if (transient > 0)
        say_fact("Transient", "%" PRId64 " of the %" PRId64 " states", transient, result->p.rows);
}

static void print_states(const chain *result) {
    const int64_t n = result->p.rows, shown = smaller(n, MOST_LISTED);
    const int digits = digits_of(result->p.scalar);
    putchar('\n');
    for (int64_t i = 0; i < shown; i++) {
        const double probability = creal(entry_of(&result->probabilities, 0, i));
        print_list_name(result->names, "state ", i, shown);
        if (result->classes[i] < 0)
            printf("  %-*d transient\n", digits + 7, 0);
        else if (result->class_count > 1)
            printf("  %-*.*g class %" PRId64 "\n", digits + 7, digits, probability,
                   result->classes[i] + 1);
        else
            printf("  %.*g\n", digits, probability);
    }
    if (shown < n)
        say("These are the first %" PRId64 " of %" PRId64 " states. --output FILE writes them all.",
            shown, n);
}

static void warn_of_sums(const chain *result) {
    putchar('\n');
    if (result->kind == TRANSPOSED)
        say("Warning: the columns have the sums of a chain, and the rows do not. If entry (i, j) "
            "leads from state j to state i, this result is wrong: transpose the matrix.");
    else
        say("Warning: the rows sum neither to 1 nor to 0, so the entries off the diagonal were "
            "taken as rates. If they are counts, first divide each row by its sum.");
}

void print_stationary_report(const chain *result) {
    print_verdict(result);
    print_facts(result);
    if (result->asked->output) {
        putchar('\n');
        say_output(result->class_count == 1 ? "the vector, as a row," : "one vector to a row",
                   result->asked->output, true);
    } else if (result->class_count > 0) {
        print_states(result);
    }
    if (result->kind == RATES || result->kind == TRANSPOSED)
        warn_of_sums(result);
}
