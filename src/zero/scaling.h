/* Chooses the scales of the noise estimate, on one machine or many. */
#ifndef ORDLU_ZERO_SCALING_H
#define ORDLU_ZERO_SCALING_H

#include "zero/zero_test.h"

/* Passes over the whole input, wherever it lies. Nearly every matrix takes only one. */
typedef struct {
    void *source;
    /* Sets the largest entry of every line, and `in_rows` to each row's largest entry times the
     * scales of the columns. With `scale_columns`, it first starts those from their largest. */
    void (*sweep)(void *source, bool scale_columns, scalar *in_rows);
    /* Sets `in_columns` to each column's largest entry times the scales of the rows. */
    void (*sweep_columns)(void *source, scalar *in_columns);
    /* Whether any part of the input holds_faint_entry. */
    bool (*find_faint_entry)(void *source);
} input_passes;

/* Starts every line of `noise`, and fills in `seen` but for is_hermitian. Returns the largest
 * entry; if that is not finite, nothing else holds. `diagonal` is a column, and `spare` has two
 * columns as long as the longer side of the matrix. */
real TYPED(choose_scales)(noise_estimate *noise, const input_passes *passes, matrix diagonal,
                          bool tries_definite, matrix spare, evidence *seen);

/* Whether the scales leave an entry of `part`, whose lines are given, faint but not 0. */
bool TYPED(holds_faint_entry)(matrix part, matrix rows, matrix columns);

#endif
