#include "cli/dependent.h"
#include "cli/factor.h"

static void json_pivots(json *out, const ordlu_factors *factors) {
    const ordlu_pivot *pivots = ordlu_pivots(factors);
    json_open(out, "pivots", '[');
    for (int64_t t = 0; t < ordlu_rank(factors); t++) {
        json_open(out, NULL, '[');
        json_integer(out, NULL, pivots[t].row + 1);
        json_integer(out, NULL, pivots[t].column + 1);
        json_close(out, ']');
    }
    json_close(out, ']');
}

static void json_witness(json *out, const ordlu_witness *witness) {
    if (!witness) {
        json_null(out, "witness");
        return;
    }
    json_open(out, "witness", '{');
    json_integer(out, "k", witness->k);
    json_integer(out, "nullity_leading", witness->nullity_leading);
    json_integer(out, "nullity_columns", witness->nullity_columns);
    json_integer(out, "nullity_rows", witness->nullity_rows);
    json_close(out, '}');
}

void print_factor_json(const factorization *result) {
    const ordlu_factors *factors = result->factors;
    const axis rows = rows_of(&result->a, factors), columns = columns_of(result);
    json out = {0};
    json_open(&out, NULL, '{');
    json_bool(&out, "exists", !result->witness);
    json_integer(&out, "rows", rows.count);
    json_integer(&out, "columns", columns.count);
    json_integer(&out, "rank", ordlu_rank(factors));
    json_bool(&out, "certain", ordlu_certain(factors));
    json_witness(&out, result->witness);
    json_number(&out, "residual", result->residual);
    if (result->witness)
        json_null(&out, "accurate");
    else
        json_bool(&out, "accurate", result->accurate);
    json_number(&out, "growth", ordlu_growth(factors));
    json_number(&out, "dropped", ordlu_dropped(factors));

    json_open(&out, "forms", '[');
    for (int form = 0; form < FORM_COUNT; form++)
        if (lists_form(result, (ordlu_form)form))
            json_string(&out, NULL, form_names[form]);
    json_close(&out, ']');

    json_pivots(&out, factors);
    json_dependent(&out, "dependent_rows", &rows);
    json_dependent(&out, "dependent_columns", &columns);
    json_names(&out, "row_names", rows.names, rows.count);
    json_names(&out, "column_names", columns.names, columns.count);
    json_close(&out, '}');
}
