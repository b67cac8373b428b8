/* The pivots, drawn in ASCII in a space that does not grow with the matrix. */
#ifndef ORDLU_CLI_PIVOT_MAP_H
#define ORDLU_CLI_PIVOT_MAP_H

#include <ordlu.h>

/* The matrix must not be empty. `witness` may be NULL. */
void print_pivot_map(int64_t rows, int64_t columns, const ordlu_factors *factors,
                     const ordlu_witness *witness);

#endif
