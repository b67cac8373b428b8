#include "cli/fit.h"

#include <stdlib.h>

#include "cli/lapack.h"

static void find_row_scales(linear_system *system) {
    const io_matrix *a = system->a;
    double largest = 0;
    for (int64_t j = 0; j < a->columns; j++)
        for (int64_t i = 0; i < a->rows; i++)
            system->row_scale[i] = fmax(system->row_scale[i], magnitude_of(a, i, j));
    for (int64_t i = 0; i < a->rows; i++)
        largest = fmax(largest, system->row_scale[i]);
    /* A zero row has no scale of its own, so its b is judged beside the largest row. */
    for (int64_t i = 0; i < a->rows; i++)
        if (system->row_scale[i] == 0)
            system->row_scale[i] = largest > 0 ? largest : 1;
}

/* The two arrays of row sums come in as zeros. */
static void find_column_scales_and_norms(linear_system *system, double *sums, double *scaled_sums) {
    const io_matrix *a = system->a;
    for (int64_t j = 0; j < a->columns; j++) {
        double scale = 0;
        for (int64_t i = 0; i < a->rows; i++)
            scale = fmax(scale, magnitude_of(a, i, j) / system->row_scale[i]);
        system->column_scale[j] = scale = scale > 0 ? scale : 1;
        for (int64_t i = 0; i < a->rows; i++) {
            const double magnitude = magnitude_of(a, i, j);
            sums[i] += magnitude;
            scaled_sums[i] += magnitude / system->row_scale[i] / scale;
        }
    }
    for (int64_t i = 0; i < a->rows; i++) {
        system->norm = fmin(DBL_MAX, fmax(system->norm, sums[i]));
        system->scaled_norm = fmax(system->scaled_norm, scaled_sums[i]);
    }
}

bool system_create(linear_system *system, const io_matrix *a, const io_matrix *b, io_error *error) {
    *system = (linear_system){.a = a, .b = b};
    system->row_scale = calloc((size_t)(3 * a->rows + a->columns + 1), sizeof(double));
    if (!system->row_scale)
        return fail_memory(error);
    system->column_scale = system->row_scale + a->rows;
    double *sums = system->column_scale + a->columns;
    find_row_scales(system);
    find_column_scales_and_norms(system, sums, sums + a->rows);
    return io_matrix_create(&system->residual, b->scalar, b->rows, b->columns, error);
}

void system_free(linear_system *system) {
    free(system->row_scale);
    io_matrix_free(&system->residual);
}

/* R = B - A X */
static void compute_residual(linear_system *system, const io_matrix *x) {
    const io_matrix *a = system->a;
    copy_values(&system->residual, system->b);
    if (is_empty(a) || is_empty(x))
        return;
    static const float singles[2][2] = {{-1, 0}, {1, 0}};
    static const double doubles[2][2] = {{-1, 0}, {1, 0}};
    const void *minus_one = is_single(a->scalar) ? (const void *)singles[0] : doubles[0];
    const void *one = is_single(a->scalar) ? (const void *)singles[1] : doubles[1];
    const ordlu_int m = (ordlu_int)a->rows, n = (ordlu_int)a->columns, nrhs = (ordlu_int)x->columns;
    BY_SCALAR(a->scalar, , gemm_, "N", "N", &m, &nrhs, &n, minus_one, a->values, &m, x->values, &n,
              one, system->residual.values, &m, 1, 1);
}

/* fmax would drop a NaN. */
static double worse(double so_far, double value) {
    return isnan(value) ? INFINITY : fmax(so_far, value);
}

static double ratio(double part, double whole) {
    return part == 0 ? 0 : worse(0, part / fmin(whole, DBL_MAX));
}

static fit fit_of_column(const linear_system *system, const io_matrix *x, int64_t column,
                         const int64_t *equations, int64_t count) {
    struct {
        double r, x, b;
    } plain = {0, 0, 0}, scaled = {0, 0, 0};
    int64_t worst = 0;
    for (int64_t j = 0; j < x->rows; j++) {
        plain.x = worse(plain.x, magnitude_of(x, j, column));
        scaled.x = worse(scaled.x, magnitude_of(x, j, column) * system->column_scale[j]);
    }
    for (int64_t k = 0; k < count; k++) {
        const int64_t i = equations ? equations[k] : k;
        const double r = magnitude_of(&system->residual, i, column);
        const double b = magnitude_of(system->b, i, column);
        if (r / system->row_scale[i] > scaled.r)
            worst = i;
        plain.r = worse(plain.r, r);
        plain.b = worse(plain.b, b);
        scaled.r = worse(scaled.r, r / system->row_scale[i]);
        scaled.b = worse(scaled.b, b / system->row_scale[i]);
    }
    if (!isfinite(plain.x))
        return (fit){INFINITY, INFINITY, INFINITY, worst, column};
    const double size = system->scaled_norm * scaled.x;
    return (fit){
        fmax(ratio(plain.r, system->norm * plain.x + plain.b), ratio(scaled.r, size + scaled.b)),
        ratio(scaled.r, scaled.b), ratio(size, scaled.b), worst, column};
}

fit measure_fit(linear_system *system, const io_matrix *x, const int64_t *equations,
                int64_t count) {
    compute_residual(system, x);
    fit worst = {0};
    for (int64_t column = 0; column < x->columns; column++) {
        const fit next = fit_of_column(system, x, column, equations, count);
        const double residual = fmax(worst.residual, next.residual);
        const double condition = fmax(worst.condition, next.condition);
        if (next.backward_error > worst.backward_error)
            worst = next;
        worst.residual = residual;
        worst.condition = condition;
    }
    return worst;
}

double rounding_level(const io_matrix *a) {
    return 8 * sqrt((double)a->columns + 1) * epsilon_of(a->scalar);
}

double collected_rounding_level(const io_matrix *a) {
    /* Without the cap, single precision would let real contradictions through. */
    const double cap = pow(epsilon_of(a->scalar), 2.0 / 3);
    return fmax(rounding_level(a), fmin(cap, 8 * (double)a->columns * epsilon_of(a->scalar)));
}
