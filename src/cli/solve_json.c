#include "cli/dependent.h"
#include "cli/solve.h"

static void json_matrix(json *out, const char *key, const io_matrix *x) {
    json_open(out, key, '[');
    for (int64_t i = 0; i < x->rows; i++) {
        json_open(out, NULL, '[');
        for (int64_t j = 0; j < x->columns; j++) {
            const double complex entry = entry_of(x, i, j);
            if (is_complex(x->scalar)) {
                json_open(out, NULL, '[');
                json_number(out, NULL, creal(entry));
                json_number(out, NULL, cimag(entry));
                json_close(out, ']');
            } else {
                json_number(out, NULL, creal(entry));
            }
        }
        json_close(out, ']');
    }
    json_close(out, ']');
}

void print_solve_json(const solution *result) {
    static const char *const reasons[] = {
        [INCONSISTENT] = "inconsistent", [SINGULAR] = "singular", [INACCURATE] = "inaccurate"};
    static const char *const causes[] = {
        [NO_LU] = "no-lu", [OVERFLOWED] = "overflow", [FAILED_CHECK] = "failed-check"};
    const io_matrix *a = &result->a;
    const bool solved = result->outcome == SOLVED;
    json out = {0};
    json_open(&out, NULL, '{');
    json_bool(&out, "solved", solved);
    json_string(&out, "reason", reasons[result->outcome]);
    json_string(&out, "fallback", causes[result->fallback]);
    json_integer(&out, "rows", a->rows);
    json_integer(&out, "columns", a->columns);
    if (result->factors)
        json_integer(&out, "rank", ordlu_rank(result->factors));
    else
        json_null(&out, "rank");
    json_bool(&out, "certain", ordlu_certain(result->factors));
    json_number(&out, "backward_error", result->quality.backward_error);
    json_number(&out, "condition", solved ? result->quality.condition : NAN);

    axis zeroed = columns_of(a, result->factors);
    if (result->solved_for == a->columns)
        zeroed.count = 0;
    json_dependent(&out, "dependent_columns", &zeroed);
    json_names(&out, "column_names", a->column_names, a->columns);
    if (solved && !result->asked->output)
        json_matrix(&out, "solution", &result->x);
    else
        json_null(&out, "solution");
    json_close(&out, '}');
}
