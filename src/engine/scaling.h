/* Chooses the scales of the noise estimate from maxima that passes over the matrix supply:
 *
 *   scaling s = first_scaling(e, diagonal);
 *   do {
 *       scale_column(...) for each column, from its largest entry times row_weights(...);
 *       find each row's largest entry times the column scales;
 *   } while (!scale_rows(...));
 *
 * Nearly every matrix takes one round. */
#ifndef ORDLU_ENGINE_SCALING_H
#define ORDLU_ENGINE_SCALING_H

#include "engine/elimination.h"

typedef enum {
    /* The best for a positive definite matrix, so tried wherever the diagonal allows. */
    BY_DIAGONAL_ROOTS,
    COLUMNS_FIRST,
    /* One heavy row with a zero in it leaves the diagonal faint. These two rounds scale the rows
     * first, and the last goes back if that is no better. */
    ROWS_ALONE,
    COLUMNS_AFTER_ROWS,
    COLUMNS_FIRST_AGAIN
} scaling_round;

typedef struct {
    scaling_round round;
    matrix diagonal; /* a column of min(rows, cols) entries */
    double faintest_by_columns;
} scaling;

scaling TYPED(first_scaling)(const elimination *e, matrix diagonal);

/* NULL for 1. `rows` are the lines of the rows at hand. */
static inline const scalar *row_weights(const scaling *s, matrix rows) {
    return s->round == COLUMNS_AFTER_ROWS ? at(rows, 0, NOISE_SCALE) : NULL;
}

/* Starts the line of a column whose largest_part is `largest`. */
void TYPED(scale_column)(const elimination *e, const scaling *s, int64_t column, real largest);

/* Starts the rows' lines, once e->largest_input is set. Returns whether the scales are final. */
bool TYPED(scale_rows)(elimination *e, scaling *s, const scalar *largest_in_rows);

/* A graded matrix with zeros in it can defeat any such scales, and true pivots then pass for noise.
 * It shows in entries of the input that the scales leave tiny; this looks for one, in the part `a`
 * whose lines are given. Only a graded matrix costs a pass. */
bool TYPED(scales_hide_entry)(const elimination *e, matrix a, matrix rows, matrix columns);

#endif
