/* The fallback: LAPACK's LU with partial pivoting, on the scaled system, with refinement. */
#ifndef ORDLU_CLI_PIVOTED_H
#define ORDLU_CLI_PIVOTED_H

#include "cli/fit.h"

typedef struct {
    bool factored;  /* no pivot was 0; otherwise x is 0 */
    bool singular;  /* to working precision, by LAPACK's estimate of the condition number */
    bool converged; /* x satisfies the equations that pivoting chose */
} pivoted_outcome;

/* Solves for `count` unknowns, at most as many as there are equations: those listed in `unknowns`,
 * or the first ones where that is NULL. The others become 0. Pivoting chooses `count` equations,
 * and the caller must check the rest. */
bool solve_pivoted(linear_system *system, const int64_t *unknowns, int64_t count, io_matrix *x,
                   pivoted_outcome *outcome, io_error *error);

#endif
