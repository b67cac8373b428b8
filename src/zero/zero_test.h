/* What counts as zero, and so which entry of a column is its pivot. */
#ifndef ORDLU_ZERO_ZERO_TEST_H
#define ORDLU_ZERO_ZERO_TEST_H

#include "zero/noise.h"

typedef struct {
    ordlu_zero kind;
    double threshold;
    const int64_t *planned_row; /* ORDLU_ZERO_EXACT: each column's pivot row, or -1 */
    /* Both in units of noise, squared. Only where the noise is estimated. */
    double weakest_pivot, largest_dropped;
    double faintest_input; /* the smallest nonzero entry that the survey saw, scaled and squared */
    /* Nothing so far shows that the matrix is not positive semidefinite. It is scaled to a unit
     * diagonal, and its pivots stay on the diagonal unless rounding cannot explain another. */
    bool may_be_definite;
    bool left_diagonal, in_doubt;
} zero_test;

/* Consecutive entries of one column of the Schur complement. */
typedef struct {
    scalar *entries;
    int64_t count, column, first_position;
    int64_t deferred;      /* how many of them, from the first on, lie in deferred rows */
    const int64_t *row_at; /* by position */
} candidates;

/* `noise` is NULL where it is not estimated, which only the strict test allows. */

/* The index of the first entry that is not zero, or `count`. */
int64_t TYPED(first_nonzero)(zero_test *test, const noise_estimate *noise, candidates c);

/* The same for a whole column. Where rounding has cancelled a pivot that must be taken, it puts a
 * value of the size of that rounding in its place. */
int64_t TYPED(choose_pivot)(zero_test *test, const noise_estimate *noise, candidates c);

void TYPED(note_pivot)(zero_test *test, const noise_estimate *noise, int64_t position,
                       ordlu_pivot pivot, bool deferred, scalar value);

bool TYPED(is_certain)(const zero_test *test);

#endif
