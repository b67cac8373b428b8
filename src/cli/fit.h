/* How well an X satisfies AX = B, whichever solver it came from. */
#ifndef ORDLU_CLI_FIT_H
#define ORDLU_CLI_FIT_H

#include "cli/dense.h"

/* A system, with the scales that bring each row and then each column of A to a largest entry of 1.
 * Measured without them, a small equation could be wholly wrong behind a large one. */
typedef struct {
    const io_matrix *a, *b;
    double *row_scale, *column_scale; /* divisors */
    double norm, scaled_norm;         /* of A, in the infinity norm */
    io_matrix residual;               /* B - AX, as measure_fit last left it */
} linear_system;

/* The worst over the right-hand sides, in the infinity norm. Never NaN; at worst Inf. */
typedef struct {
    double backward_error; /* |b - Ax| / (|A| |x| + |b|), scaled or not: the larger */
    double residual;       /* |b - Ax| / |b|, scaled */
    double condition;      /* |A| |x| / |b|, scaled: a lower bound on the condition number */
    int64_t equation, right_hand_side; /* where the backward error is largest */
} fit;

/* `a` and `b` share a type and must outlive the system. Free it even after a failure. */
bool system_create(linear_system *system, const io_matrix *a, const io_matrix *b, io_error *error);
void system_free(linear_system *system);

/* Measures `count` equations: those listed in `equations`, or the first ones where that is NULL. */
fit measure_fit(linear_system *system, const io_matrix *x, const int64_t *equations, int64_t count);

/* The largest backward error that rounding alone explains. */
double rounding_level(const io_matrix *a);

/* The same for a dependent equation, which collects the errors of all that it depends on. */
double collected_rounding_level(const io_matrix *a);

#endif
