#include "cli/pivoted.h"

#include <stdlib.h>

#include "cli/lapack.h"

enum { MOST_STEPS = 30 };

typedef struct {
    linear_system *system;
    const int64_t *unknowns;
    ordlu_int m, n;     /* all equations, and the chosen unknowns */
    io_matrix lu;       /* m x n; its top n x n block is the LU of the chosen equations */
    int64_t *equations; /* m, the chosen ones first */
    ordlu_int *swaps;   /* n */
    io_matrix step;     /* n x nrhs */
    io_matrix work;     /* for ?gecon */
} solver;

static int64_t unknown_at(const solver *s, int64_t k) {
    return s->unknowns ? s->unknowns[k] : k;
}

/* Returns false on an exactly zero pivot. */
static bool factor_scaled(solver *s) {
    const linear_system *system = s->system;
    for (int64_t k = 0; k < s->n; k++) {
        const int64_t j = unknown_at(s, k);
        for (int64_t i = 0; i < s->m; i++)
            set_entry(&s->lu, i, k,
                      entry_of(system->a, i, j) / system->row_scale[i] / system->column_scale[j]);
    }
    ordlu_int info = 0;
    BY_SCALAR(s->lu.scalar, , getrf_, &s->m, &s->n, s->lu.values, &s->m, s->swaps, &info);

    /* ?getrs knows only square systems, so the swaps move into `equations`. */
    for (int64_t i = 0; i < s->m; i++)
        s->equations[i] = i;
    for (ordlu_int k = 0; k < s->n; k++) {
        const int64_t chosen = s->equations[s->swaps[k] - 1];
        s->equations[s->swaps[k] - 1] = s->equations[k];
        s->equations[k] = chosen;
        s->swaps[k] = k + 1;
    }
    return info == 0;
}

static bool is_singular(solver *s) {
    const bool single = is_single(s->lu.scalar);
    union {
        float single;
        double twice;
    } norm, reciprocal = {.twice = 0};
    if (single)
        norm.single = (float)s->system->scaled_norm;
    else
        norm.twice = s->system->scaled_norm;
    ordlu_int info = 0;
    double complex *work = s->work.values;
    BY_SCALAR(s->lu.scalar, , gecon_, "I", &s->n, s->lu.values, &s->m, &norm, &reciprocal, work,
              work + 2 * (int64_t)s->n, &info, 1);
    return !((single ? reciprocal.single : reciprocal.twice) >= epsilon_of(s->lu.scalar));
}

/* X += inverse(A) R, with the residual R that measure_fit left. */
static void correct(solver *s, io_matrix *x) {
    const linear_system *system = s->system;
    for (int64_t column = 0; column < x->columns; column++)
        for (int64_t k = 0; k < s->n; k++) {
            const int64_t i = s->equations[k];
            set_entry(&s->step, k, column,
                      entry_of(&system->residual, i, column) / system->row_scale[i]);
        }
    const ordlu_int nrhs = (ordlu_int)x->columns;
    ordlu_int info = 0;
    BY_SCALAR(x->scalar, , getrs_, "N", &s->n, &nrhs, s->lu.values, &s->m, s->swaps, s->step.values,
              &s->n, &info, 1);
    for (int64_t column = 0; column < x->columns; column++)
        for (int64_t k = 0; k < s->n; k++) {
            const int64_t j = unknown_at(s, k);
            set_entry(x, j, column,
                      entry_of(x, j, column) +
                          entry_of(&s->step, k, column) / system->column_scale[j]);
        }
}

/* From X = 0 the first correction is the plain solution. */
static bool refine(solver *s, io_matrix *x) {
    const double target = epsilon_of(x->scalar) / 2;
    double now = measure_fit(s->system, x, s->equations, s->n).backward_error, before = INFINITY;
    for (int steps = 0; steps < MOST_STEPS && now > target && now < before / 2; steps++) {
        correct(s, x);
        before = steps > 0 ? now : INFINITY;
        now = measure_fit(s->system, x, s->equations, s->n).backward_error;
    }
    return now <= rounding_level(s->system->a);
}

bool solve_pivoted(linear_system *system, const int64_t *unknowns, int64_t count, io_matrix *x,
                   pivoted_outcome *outcome, io_error *error) {
    for (int64_t column = 0; column < x->columns; column++)
        for (int64_t j = 0; j < x->rows; j++)
            set_entry(x, j, column, 0);
    *outcome = (pivoted_outcome){.factored = true, .singular = false, .converged = true};
    if (count == 0)
        return true;

    const int64_t rows = system->a->rows;
    solver s = {.system = system,
                .unknowns = unknowns,
                .m = (ordlu_int)rows,
                .n = (ordlu_int)count,
                .equations = calloc((size_t)rows, sizeof(int64_t)),
                .swaps = calloc((size_t)count, sizeof(ordlu_int))};
    if (!s.equations || !s.swaps)
        fail_memory(error);
    const bool ready = s.equations && s.swaps &&
                       io_matrix_create(&s.lu, x->scalar, rows, count, error) &&
                       io_matrix_create(&s.step, x->scalar, count, x->columns, error) &&
                       io_matrix_create(&s.work, IO_DOUBLE_COMPLEX, count, 3, error);
    if (ready) {
        outcome->factored = factor_scaled(&s);
        outcome->singular = !outcome->factored || is_singular(&s);
        outcome->converged = outcome->factored && refine(&s, x);
    }
    free(s.equations);
    free(s.swaps);
    io_matrix_free(&s.lu);
    io_matrix_free(&s.step);
    io_matrix_free(&s.work);
    return ready;
}
