/* ordlu solve: the work, and the two ways to show its result. */
#ifndef ORDLU_CLI_SOLVE_H
#define ORDLU_CLI_SOLVE_H

#include "cli/fit.h"

typedef enum {
    SOLVED,
    INCONSISTENT, /* the equations contradict each other */
    SINGULAR,     /* x would be so large that b is lost in the rounding errors of Ax */
    INACCURATE    /* no solver reached a small backward error */
} solve_outcome;

/* Why LAPACK's pivoted solver was called. */
typedef enum { NO_FALLBACK, NO_LU, OVERFLOWED, FAILED_CHECK } fallback_cause;

typedef struct {
    const request *asked;
    io_matrix a, b, x;
    ordlu_factors *factors; /* NULL where elimination overflowed */
    solve_outcome outcome;
    fallback_cause fallback;
    fit quality;
    int64_t solved_for; /* unknowns; where fewer than all, those of the independent columns */
} solution;

exit_status run_solve(const request *asked, io_outputs *outputs, io_error *error);

void print_solve_report(const solution *result);
void print_solve_json(const solution *result);

/* Whether x is so large that half its digits or more may be rounding errors. */
bool is_ill_conditioned(const solution *result);

#endif
