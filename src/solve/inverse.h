/* All that refinement and its judge know of the factors. The core of A is the rows and columns of
 * its pivots. The other equations and unknowns are dependent. */
#ifndef ORDLU_SOLVE_INVERSE_H
#define ORDLU_SOLVE_INVERSE_H

#include "base/matrix.h"

typedef struct inverse inverse;
struct inverse {
    int64_t equations, unknowns, rank;
    const int64_t *equation_order, *unknown_order; /* those of the core first; NULL where all are */
    /* Solves the core's equations of B approximately, and sets the dependent unknowns to 0. Row t
     * of `misses` gets the size of what dependent equation t then misses by. Either output may be
     * SKIPPED, and the misses may take the place of B. */
    ordlu_status (*apply)(const inverse *self, matrix b, matrix x, matrix misses);
};

#define SKIPPED ((matrix){0})

static inline int64_t equation_at(const inverse *core, int64_t t) {
    return core->equation_order ? core->equation_order[t] : t;
}

#endif
