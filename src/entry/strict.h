/* The unit-lower form under the strict test, in place: what the LAPACK-style routines share. */
#ifndef ORDLU_ENTRY_STRICT_H
#define ORDLU_ENTRY_STRICT_H

#include "engine/whole.h"

/* Up to this order the workspace fits the stack and the BLAS's memory is not at stake, so nothing
 * can fail, and the kernel call comes before any set-up. */
enum { UNFAILING_ORDER = 128 };

typedef struct {
    int64_t end_column; /* later columns are only updated */
    pivot_rule rule;
    diagonal_rule diagonal;
    bool lower_only;
} strict_job;

/* `done` is -1 unless a kernel call on the whole matrix has stopped there. */
int64_t TYPED(factor_in_workspace)(const matrix *given, const strict_job *job, bool whole,
                                   int64_t done);

/* Returns LAPACK's info, as ordlu_?getrfnp describes it. The arguments are valid. Inline, because
 * passing them on would take as long as a tiny matrix does. */
static inline __attribute__((always_inline)) int64_t factor_strictly(matrix a, strict_job *job) {
    const int64_t steps = min64(a.rows, job->end_column), order = max64(a.rows, a.cols);
    if (steps == 0)
        return 0;
    const bool whole = !job->lower_only && job->rule != PIVOT_BALANCING && suits_whole(a) &&
                       (!a.row_major || a.rows == a.cols || order <= WHOLE_ON_STACK);
    int64_t done = -1;
    if (whole && order <= UNFAILING_ORDER) {
        const kernel_table *kernels = TYPED(active_kernels)();
        done = !a.row_major && order <= WHOLE_ON_STACK
                   ? kernels->factor(a, steps, &job->diagonal)
                   : TYPED(factor_whole)(kernels, a, steps, &job->diagonal);
    }
    if (done == steps)
        return 0;
    const matrix rest = a;
    return TYPED(factor_in_workspace)(&rest, job, whole, done);
}

#endif
