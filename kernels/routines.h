/* The routines behind one kernel_table, which states their contracts. */
#ifndef ORDLU_ROUTINES_H
#define ORDLU_ROUTINES_H

#include "kernels/vector.h"

void KERNEL(update)(matrix a, matrix b, matrix c);
void KERNEL(solve_lower)(matrix l, matrix b);
void KERNEL(solve_upper)(matrix u, matrix b);
void KERNEL(solve_unit_upper)(matrix u, matrix b);
void KERNEL(solve_mirrored)(matrix u, matrix b, matrix mirror);
int64_t KERNEL(factor)(matrix a, int64_t steps, const diagonal_rule *rule);
void KERNEL(copy)(matrix from, matrix to, bool conjugating);
void KERNEL(transpose_in_place)(matrix square);
bool KERNEL(are_adjoint)(matrix a, matrix b);
void KERNEL(largest_by_column)(matrix a, const scalar *weight, scalar *largest);
void KERNEL(largest_by_row)(matrix a, const scalar *weight, scalar *largest);
int64_t KERNEL(first_above)(const scalar *entries, int64_t count, real level);
void KERNEL(sweep)(matrix a, matrix lines, bool scales, matrix in_rows, matrix copy);
void KERNEL(start_lines)(matrix lines, const scalar *largest);
real KERNEL(carry)(matrix square, int64_t first_term, const noise_side *rows,
                   const noise_side *columns);
void KERNEL(spread)(matrix factor, const noise_side *side);
entry_maxima KERNEL(measure_entries)(const scalar *column, real column_scale, matrix lines);
void KERNEL(reduce)(matrix a, real modulus);

/* One strip of solve_upper: the columns of B from `first` on, given those before. `mirror` may
 * be NULL. */
void KERNEL(solve_upper_strip)(const matrix *u, const matrix *b, int64_t first,
                               const divisor *pivots, const matrix *mirror);

#endif
