/* A factor, with its rows and columns taken in the order of the pivots. Nothing is
 * moved: blocks are used where they lie if they can be, and gathered one at a time if not. */
#ifndef ORDLU_SOLVE_OPERAND_H
#define ORDLU_SOLVE_OPERAND_H

#include "base/matrix.h"

/* U is held transposed, so that both factors lie below the diagonal of `stored`. */
typedef enum { OPERAND_L, OPERAND_U } operand_kind;

typedef struct {
    operand_kind kind;
    matrix stored;
    const int64_t *row_order, *column_order;     /* indices into `stored` */
    int64_t first_row, first_column, rows, cols; /* the part of those orders in view */
} operand;

static inline operand part(operand a, int64_t i, int64_t j, int64_t rows, int64_t cols) {
    a.first_row += i;
    a.first_column += j;
    a.rows = rows;
    a.cols = cols;
    return a;
}

/* The rows of a factor's pivots form a lower triangle. */
static inline bool is_above_diagonal(operand a) {
    return a.first_row + a.rows <= a.first_column;
}

/* Sets *found and returns true where `a`, which is not empty, is a plain block of `stored`. */
bool TYPED(find_in_place)(operand a, matrix *found);

/* The same for a triangle on a factor's diagonal, of which only the lower part may be read. Sets
 * *unit where its diagonal is not stored. */
bool TYPED(find_triangle_in_place)(operand t, matrix *found, bool *unit);

void TYPED(gather_operand)(operand a, matrix to);

#endif
