#include <inttypes.h>
#include <string.h>

#include "cli/dependent.h"
#include "cli/factor.h"
#include "cli/pivot_map.h"
#include "cli/prose.h"

const char *verdict_of(const factorization *result) {
    static const char *const verdicts[FORM_COUNT][2] = {
        {"has no LU factorization without permutation", "has an LU factorization"},
        {"has no LU factorization with a unit diagonal in L",
         "has an LU factorization with a unit diagonal in L"},
        {"has no LU factorization with a unit diagonal in U",
         "has an LU factorization with a unit diagonal in U"},
        {NULL, "has an LU factorization in the pivoted form"},
        {NULL, "has an LU factorization in the two-sided form"}};
    return verdicts[result->asked->options.form][!result->witness];
}

static void explain_witness(char *out, size_t size, const factorization *result) {
    const ordlu_form form = result->asked->options.form;
    const int64_t k = result->witness->k;
    const int64_t leading = k - result->witness->nullity_leading;
    const int64_t columns = k - result->witness->nullity_columns;
    const int64_t rows = k - result->witness->nullity_rows;
    const bool lower = form == ORDLU_FORM_UNIT_LOWER;
    const char *is_zero = entry_of(&result->a, 0, 0) == 0 ? "is zero" : "counts as zero";

    if (form == ORDLU_FORM_GENERAL && k == 1)
        (void)snprintf(out, size,
                       "The top left entry %s, but neither the first row nor the first column is "
                       "zero. In a product LU, one of the two would be zero too.",
                       is_zero);
    else if (form == ORDLU_FORM_GENERAL) /* Sylvester's inequality on the factors' leading blocks */
        (void)snprintf(out, size,
                       "The first %" PRId64 " rows have rank %" PRId64 " and the first %" PRId64
                       " columns rank %" PRId64 ". In a product LU, the top left %" PRId64
                       " x %" PRId64 " block would then have rank at least %" PRId64 " + %" PRId64
                       " - %" PRId64 " = %" PRId64 ", but its rank is %" PRId64 ".",
                       k, rows, k, columns, k, k, rows, columns, k, rows + columns - k, leading);
    else if (k == 1)
        (void)snprintf(out, size,
                       "The top left entry %s, but the first %s is not zero. With a unit diagonal "
                       "in %s, it would be zero too.",
                       is_zero, lower ? "column" : "row", lower ? "L" : "U");
    else
        (void)snprintf(out, size,
                       "The first %" PRId64 " %s have rank %" PRId64 ", but the top left %" PRId64
                       " x %" PRId64 " block has rank %" PRId64
                       ". With a unit diagonal in %s, the two ranks would be equal.",
                       k, lower ? "columns" : "rows", lower ? columns : rows, k, k, leading,
                       lower ? "L" : "U");
}

/* Only exact arithmetic proves a refusal. Any other says what it rests on. */
void explain_refusal(char out[REASON_BYTES], const factorization *result) {
    explain_witness(out, REASON_BYTES, result);
    const size_t used = strlen(out);
    const double dropped = ordlu_dropped(result->factors);
    const bool is_plain_to_see = result->witness->k == 1 && entry_of(&result->a, 0, 0) == 0;
    if (result->asked->options.zero == ORDLU_ZERO_EXACT)
        (void)snprintf(out + used, REASON_BYTES - used, " This is a proof, in exact arithmetic.");
    else if (is_plain_to_see)
        return;
    else if (dropped > 0)
        (void)snprintf(out + used, REASON_BYTES - used,
                       " This rests on counting entries as zero that were up to %.2g times the "
                       "largest in A.",
                       dropped);
    else
        (void)snprintf(out + used, REASON_BYTES - used,
                       " These ranks were computed in floating point.");
}

static void print_verdict(const factorization *result) {
    const bool certain = ordlu_certain(result->factors);
    if (!result->witness) {
        const char *flaw = result->accurate   ? ""
                           : result->computed ? ", but the computed factors are inaccurate"
                                              : ", but its factors overflow in floating point";
        say("The matrix %s%s.", verdict_of(result), flaw);
        return;
    }
    char reason[REASON_BYTES];
    explain_refusal(reason, result);
    say("%s matrix %s.", certain ? "The" : "As far as rounding lets one tell, the",
        verdict_of(result));
    say("Why: %s", reason);
    if (ordlu_exists(result->factors, ORDLU_FORM_GENERAL))
        say("It does have an LU in another form: try --form general.");
    else
        say("--form pivoted chooses its rows, and factors any matrix. To solve a system, use "
            "'ordlu solve'.");
}

static void print_facts(const factorization *result) {
    const io_matrix *a = &result->a;
    putchar('\n');
    say_matrix(result->asked, a);
    say_rank(result->asked, a, ordlu_rank(result->factors), ordlu_certain(result->factors));

    char forms[64] = "none";
    for (int form = 0, used = 0; form < FORM_COUNT; form++)
        if (lists_form(result, (ordlu_form)form))
            used += snprintf(forms + used, sizeof forms - (size_t)used, "%s%s", used ? ", " : "",
                             form_names[form]);
    if (is_two_sided(result->asked))
        say_fact("Form", "two-sided: the rows of L and the columns of U are shuffled");
    else if (is_pivoted(result->asked))
        say_fact("Form", "pivoted: the rows of L are shuffled, and U is in echelon form");
    else
        say_fact("Forms it has", "%s", forms);
    if (!result->computed)
        return;

    const int64_t slots = ordlu_slots(result->factors);
    say_fact("Factors", "L is %" PRId64 " x %" PRId64 ", U is %" PRId64 " x %" PRId64, a->rows,
             slots, slots, a->columns);
    say_fact("Residual", "%-8.2g |A - LU| / |A|", result->residual);
    say_fact("Growth", "%-8.3g largest term in the elimination / largest entry of A",
             ordlu_growth(result->factors));
    if (ordlu_dropped(result->factors) > 0)
        say_fact("Dropped", "%-8.2g largest entry counted as zero / largest entry of A",
                 ordlu_dropped(result->factors));
}

static const char *advice_on_accuracy(const factorization *result) {
    if (result->asked->options.zero == ORDLU_ZERO_EXACT)
        return "This does not affect the verdict, the rank or the pivots, which come from exact "
               "arithmetic. To solve a system, use 'ordlu solve'.";
    if (result->asked->options.zero == ORDLU_ZERO_THRESHOLD)
        return "Either entries that matter were counted as zero, or pivots that are noise were "
               "not. Try another number, or --zero auto.";
    if (result->asked->options.zero == ORDLU_ZERO_RELATIVE && !is_pivoted(result->asked))
        return "Try --form pivoted, or a smaller tolerance.";
    if (is_pivoted(result->asked))
        return "The entries grew even with pivoting, which is rare. A QR factorization is safe.";
    return "Without pivoting, small pivots magnify rounding errors. Try --form pivoted; to solve a "
           "system, use 'ordlu solve'.";
}

static void warn_inaccurate(const factorization *result) {
    const char *advice = advice_on_accuracy(result);
    putchar('\n');
    if (result->computed)
        say("Warning: the factors are inaccurate. LU differs from A by %.2g times the size of A. "
            "%s%s",
            result->residual, advice,
            is_single(result->a.scalar) ? " Double precision may help too." : "");
    else
        say("Warning: the factors could not be computed. %s", advice);
}

/* Rows that pivoting passed over depend on the chosen ones, not on earlier ones. */
static void print_dependent_lines(const factorization *result) {
    const axis rows = rows_of(&result->a, result->factors);
    const axis columns = columns_of(result);
    const bool names_rows = rows.rank < rows.count && !is_pivoted(result->asked);
    if (names_rows || columns.rank < columns.count)
        putchar('\n');
    print_dependent(&columns, &result->relations);
    if (names_rows)
        print_dependent(&rows, NULL);
}

void print_factor_report(const factorization *result) {
    const request *asked = result->asked;
    const io_matrix *a = &result->a;
    print_verdict(result);
    print_facts(result);

    if (!is_empty(a)) {
        print_pivot_map(a->rows, a->columns, result->factors, result->witness);
        print_dependent_lines(result);
    }
    if (asked->lower || asked->upper || asked->null_space || asked->plot)
        putchar('\n');
    say_output("L", asked->lower, result->computed);
    say_output("U", asked->upper, result->computed);
    say_output(ordlu_rank(result->factors) < a->columns ? "the null space" : "an empty null space",
               asked->null_space, result->computed);
    say_output("the plot", asked->plot, true);

    /* Warnings come last, where a terminal has not scrolled past them. */
    if (!result->witness && !result->accurate)
        warn_inaccurate(result);
    if (!ordlu_certain(result->factors))
        warn_uncertain(asked, a,
                       is_pivoted(asked) ? "the rank and the dependent columns are"
                                         : "the verdict, the rank and the pivots are");
}
