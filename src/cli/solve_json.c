#include "cli/dependent.h"
#include "cli/solve.h"

static const char *name_of_fallback(ordlu_status cause) {
    switch (cause) {
    case ORDLU_OK:
        return NULL;
    case ORDLU_NO_LU:
        return "no-lu";
    case ORDLU_ERROR_OVERFLOW:
        return "overflow";
    default:
        return "failed-check";
    }
}

void print_solve_json(const solution *result) {
    static const char *const reasons[] = {[ORDLU_INCONSISTENT] = "inconsistent",
                                          [ORDLU_SINGULAR] = "singular",
                                          [ORDLU_INACCURATE] = "inaccurate"};
    static const char *const ways[] = {[ORDLU_WAY_SINGLE] = "single",
                                       [ORDLU_WAY_IN_ORDER] = "in-order",
                                       [ORDLU_WAY_PIVOTED] = "pivoted"};
    const io_matrix *a = &result->a;
    const ordlu_solve_report *report = &result->report;
    const bool solved = result->status == ORDLU_OK;
    json out = {0};
    json_open(&out, NULL, '{');
    json_bool(&out, "solved", solved);
    json_string(&out, "reason", reasons[result->status]);
    json_string(&out, "way", ways[report->way]);
    json_string(&out, "fallback", name_of_fallback(report->fallback));
    json_integer(&out, "rows", a->rows);
    json_integer(&out, "columns", a->columns);
    /* Scripts may rely on a null rank after an overflow. */
    const bool overflowed = report->fallback == ORDLU_ERROR_OVERFLOW;
    if (overflowed)
        json_null(&out, "rank");
    else
        json_integer(&out, "rank", report->rank);
    json_bool(&out, "certain", report->certain && !overflowed);
    json_number(&out, "backward_error", report->backward_error);
    json_number(&out, "forward_error", solved ? report->forward_error : NAN);
    json_number(&out, "condition", solved ? report->condition : NAN);
    json_dependent(&out, "dependent_columns", &result->columns);
    json_names(&out, "column_names", a->column_names, a->columns);
    json_matrix(&out, "solution", solved && !result->asked->output ? &result->x : NULL);
    json_close(&out, '}');
}
