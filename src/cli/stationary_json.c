#include "cli/json.h"
#include "cli/stationary.h"

static void json_states(json *out, const char *key, const chain *result, int64_t number) {
    json_open(out, key, '[');
    for (int64_t i = 0; i < result->p.rows; i++)
        if (result->classes[i] == number)
            json_integer(out, NULL, i + 1);
    json_close(out, ']');
}

void print_stationary_json(const chain *result) {
    static const char *const kinds[] = {[PROBABILITIES] = "probabilities",
                                        [GENERATOR] = "generator",
                                        [RATES] = "rates",
                                        [TRANSPOSED] = "transposed"};
    json out = {0};
    json_open(&out, NULL, '{');
    json_integer(&out, "states", result->p.rows);
    json_string(&out, "kind", kinds[result->kind]);
    json_open(&out, "classes", '[');
    for (int64_t number = 0; number < result->class_count; number++)
        json_states(&out, NULL, result, number);
    json_close(&out, ']');
    json_states(&out, "transient_states", result, -1);
    json_names(&out, "state_names", result->names, result->p.rows);
    json_matrix(&out, "stationary", result->asked->output ? NULL : &result->vectors);
    json_close(&out, '}');
}
