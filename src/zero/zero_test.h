/* What counts as zero, and so which entry of a column is its pivot. Nothing here changes state:
 * certainty.h keeps the record. */
#ifndef ORDLU_ZERO_ZERO_TEST_H
#define ORDLU_ZERO_ZERO_TEST_H

#include "zero/level.h"

typedef struct {
    ordlu_zero kind;
    double threshold;
    const int64_t *planned_row; /* ORDLU_ZERO_EXACT: each column's pivot row, or -1 */
} zero_test;

/* What the survey of the input and the columns so far have shown. */
typedef struct {
    bool is_hermitian;    /* to within rounding */
    bool is_graded;       /* its rows or its columns differ much in size */
    bool has_faint_entry; /* one that its scales make look like noise */
    /* Nothing shows that the matrix is not positive semidefinite. It is scaled to a unit diagonal,
     * and all its pivots lie there. */
    bool may_be_definite;
    double weakest_pivot; /* in units of noise */
    level dropped;
    bool took_zero, overruled;
    bool revived_row;          /* a deferred row got a pivot after all */
    int64_t terms_before_zero; /* before the latest entry that was taken for zero */
} evidence;

typedef struct {
    int64_t index; /* of the pivot among the candidates, or their count */
    bool takes_zero;
    level dropped;
    bool overrules; /* the test, to keep an LU that rounding would have ruled out */
} choice;

/* `noise` is NULL where it is not estimated, which only the strict test allows. */

/* The first candidate that is not zero. They may be only a part of their column. */
choice TYPED(first_nonzero)(const zero_test *test, const evidence *seen,
                            const noise_estimate *noise, candidates c);

/* Whether an entry below the diagonal is zero or not whatever the others in its column are. */
bool TYPED(judges_entries_alone)(const zero_test *test, const evidence *seen);

/* Under such a test, whether the rest of a column that has no pivot so far is zero too. Raises
 * *dropped to its level. Later evidence than the column's own only makes that harder. */
bool TYPED(all_zero)(const zero_test *test, const evidence *seen, const noise_estimate *noise,
                     candidates c, level *dropped);

/* The pivot of a whole column, by each rule. Rounding may have cancelled it to 0. */
choice TYPED(choose_topmost)(const zero_test *test, const evidence *seen,
                             const noise_estimate *noise, candidates c);
choice TYPED(choose_largest)(const zero_test *test, const evidence *seen,
                             const noise_estimate *noise, candidates c);

/* Whether the test keeps every pivot of this strength, in units of noise, whatever its size. */
bool TYPED(keeps_pivots)(const zero_test *test, double strength);

#endif
