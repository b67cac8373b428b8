/* Of regressors that depend on one another, keep the earliest. */
#include <math.h>
#include <ordlu.h>
#include <stdio.h>

enum { PEOPLE = 200, REGRESSORS = 6 };

int main(void) {
    const char *names[REGRESSORS] = {"intercept", "weight_kg",  "weight_lb",
                                     "smoker",    "non_smoker", "height"};
    double x[PEOPLE][REGRESSORS];
    for (int i = 0; i < PEOPLE; i++) {
        x[i][0] = 1;
        x[i][1] = 55 + i * 37 % 41;
        x[i][2] = round(x[i][1] / 0.45359237 * 1000) / 1000; /* six digits, as from a file */
        x[i][3] = i % 3 == 0;
        x[i][4] = i % 3 != 0;
        x[i][5] = 155 + i * 11 % 43;
    }

    ordlu_options options = ORDLU_OPTIONS_INIT;
    options.form = ORDLU_FORM_PIVOTED;  /* the order of the rows must not matter */
    options.zero = ORDLU_ZERO_RELATIVE; /* rounded data is collinear only to its last digit */
    options.threshold = 1e-4;
    ordlu_factors *found;
    if (ordlu_danalyze(ORDLU_ROW_MAJOR, PEOPLE, REGRESSORS, &x[0][0], REGRESSORS, &options,
                       &found) != ORDLU_OK) {
        fprintf(stderr, "%s\n", ordlu_last_error()->message);
        return 1;
    }

    printf("keep");
    for (int64_t k = 0; k < ordlu_rank(found); k++)
        printf(" %s", names[ordlu_independent_columns(found)[k]]);
    printf(" (%s)\n", ordlu_certain(found) ? "certain" : "uncertain");
    ordlu_free(found);
    return 0;
}
