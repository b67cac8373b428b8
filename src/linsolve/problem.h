/* One call of ordlu_?linsolve: what every way of solving needs, and what each leaves. */
#ifndef ORDLU_LINSOLVE_PROBLEM_H
#define ORDLU_LINSOLVE_PROBLEM_H

#include "base/arena.h"
#include "solve/refine.h"

/* Refinement stops here, within a few times the best that any solver reaches. */
#define GOAL (4 * UNIT_ROUNDOFF)

/* Dependent equations that fit this well could not fit much better. */
#define CLOSE_FIT (16 * UNIT_ROUNDOFF)

typedef struct {
    int layout;
    original given;
    matrix b;
    ordlu_options options;
    panel_set work;     /* two vectors */
    scalar *vectors;    /* the memory of the vectors in `given`, and of scales */
    const real *scales; /* powers of two that even out the rows; NULL where they are even */
    double reached, stage_start; /* of the progress reported */
} problem;

typedef struct {
    ordlu_status status;
    ordlu_way way;
    ordlu_factors *factors; /* for the queries only; NULL where elimination overflowed */
    bool certain;
    bool needs_confirming; /* nothing went wrong, but the order of the rows may have mattered */
    findings found;
} attempt;

static inline attempt new_attempt(ordlu_way way, ordlu_status status) {
    return (attempt){.status = status, .way = way, .found = NO_FINDINGS};
}

/* After ORDLU_OK, and only then, close the problem. */
ordlu_status TYPED(open_problem)(problem *p);
void TYPED(close_problem)(const problem *p);

/* Measures A, and fails where it is not finite. `also` may be NULL. */
ordlu_status TYPED(survey_problem)(problem *p, const block_visitor *also);

/* Options for the next factorization, whose progress takes most of what is left. */
ordlu_options TYPED(next_stage)(problem *p, ordlu_form form, ordlu_zero zero);

/* Memory for a copy of A with entries of `size` bytes, and its leading dimension; or NULL. The
 * copy starts at the next cache line. */
void *TYPED(allocate_copy)(const problem *p, size_t size, int64_t *stride);

static inline void *start_of_copy(void *memory) {
    return carve(&(arena){memory, 0}, 0, 1);
}

/* Visits all of A, in blocks that are shared among the threads. */
void TYPED(visit_blocks)(const problem *p, const block_visitor *visitor);

#endif
