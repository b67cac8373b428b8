/* The one test of whether the dependent equations hold. docs/internals/solver.md derives it. Its
 * callers differ only in what they know: the factors, or A itself. */
#ifndef ORDLU_SOLVE_CONSISTENCY_H
#define ORDLU_SOLVE_CONSISTENCY_H

#include "base/arena.h"
#include "solve/inverse.h"

/* However large x is, no more than this share of b passes for noise. */
#define NOISE_CAP (1.0 / 256)

/* Panels. Only magnitudes matter. */
typedef struct {
    matrix errors; /* for each equation, the rounding error of its terms; overwritten */
    matrix misses; /* for each dependent equation; overwritten */
    matrix draws;  /* scratch */
} range_test;

/* Empty where no equation is dependent. */
static inline range_test carve_range_test(arena *from, const inverse *core, int64_t width) {
    const int64_t m = core->rank < core->equations ? core->equations : 0;
    range_test test;
    test.errors = carve_matrix(from, m, m ? width : 0);
    test.misses = carve_matrix(from, core->equations - core->rank, m ? width : 0);
    test.draws = carve_matrix(from, m, m ? width : 0);
    return test;
}

static inline range_test first_columns(range_test test, int64_t width) {
    test.errors.cols = test.misses.cols = test.draws.cols = width;
    return test;
}

typedef struct {
    double over_noise; /* the largest miss over its noise: they hold up to 1 */
    ordlu_pivot worst; /* that equation and column */
    double over_b;     /* the largest share of b that a miss is, unless cancellation explains it */
} range_result;

/* The errors of independent equations reach the dependent ones through the elimination, and the
 * draws from `first_draw` to `end_draw` show how strongly. Only IN_STEP reads `x`. */
range_result TYPED(weigh_misses)(const inverse *core, range_test test, matrix x, int first_draw,
                                 int end_draw);

/* The same for a right-hand side, which has errors of its own, and caps the noise. `row_sizes` may
 * be NULL, which can only make the result worse. */
range_result TYPED(test_range)(const inverse *core, range_test test, matrix b,
                               const double *row_sizes, int draws);

/* The largest |v| over the size of its row, in the core. Times the size of a row, it is how large v
 * is at that row's scale. */
double TYPED(level_in_core)(const inverse *core, const scalar *v, const double *row_sizes);

#endif
