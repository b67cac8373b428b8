/* A panel of approximate solutions, measured against the original matrix and improved. Everything
 * is in the caller's order. docs/solving.md states the measures. */
#ifndef ORDLU_SOLVE_ITERATE_H
#define ORDLU_SOLVE_ITERATE_H

#include "solve/terms.h"

/* op(A) before it was factored. */
typedef struct {
    matrix a;
    const scalar *row_sizes; /* as by measure_rows */
    const scalar *row_units; /* the sizes that b is compared with; only their ratios matter */
    const scalar *slack;     /* NULL, or how far the entries of each column may be off */
} original;

typedef struct iterate iterate;
struct iterate {
    const original *given;
    team crew;
    const int64_t *equation_order; /* the `rank` independent ones first; NULL where all are */
    int64_t rank;
    /* Replaces the residual's panel by an approximate solution for it. It may use the spare one. */
    ordlu_status (*invert)(const iterate *current);
    const void *inverse;

    matrix b, x, best;
    matrix residual, terms;            /* b - A x, and |A| |x| */
    matrix spare;                      /* of the shape of b */
    double componentwise[PANEL_WIDTH]; /* backward error of the independent equations */
    double normwise[PANEL_WIDTH];      /* backward error of all; NaN after an overflow */
    double misfit[PANEL_WIDTH];    /* the same with |A| |x| taken entry by entry: free of units */
    double levels[PANEL_WIDTH];    /* of b, as by measure_levels */
    double condition[PANEL_WIDTH]; /* the level of the terms over that of b */
};

enum { ITERATE_PANELS = 6 };

/* The componentwise backward error that counts as rounding level. */
static inline double rounding_level(matrix a) {
    return 4 * UNIT_ROUNDOFF * sqrt((double)a.cols + 1);
}

/* A row's size is the sum of its magnitudes divided by this power of two, so it cannot overflow. */
static inline double row_divisor(matrix a) {
    return ldexp(2, ilogb((double)a.cols + 1));
}

static inline int64_t equation_at(const iterate *current, int64_t t) {
    return current->equation_order ? current->equation_order[t] : t;
}

/* A size is not finite where its row is not. It uses the first panel. `also` may be NULL. */
void TYPED(measure_rows)(const panel_set *work, matrix a, scalar *sizes, const block_visitor *also);

/* Sets the team and the panels, for `width` right-hand sides. */
void TYPED(place_iterate)(iterate *current, const panel_set *work, int64_t width);

/* Refines x, or first finds one, until its componentwise error reaches `goal` or stalls. It ends
 * at the best iterate of each column, measured. */
ordlu_status TYPED(improve)(iterate *current, bool has_x, double goal);

#endif
