/* Tells whether a square matrix is Hermitian to within rounding, from its products with one
 * vector x on both sides. No entry has to meet its mirror image, so the matrix may be distributed.
 */
#ifndef ORDLU_ZERO_NEAR_SYMMETRY_H
#define ORDLU_ZERO_NEAR_SYMMETRY_H

#include "zero/noise.h"

/* Entry `index` of x, from the lines of all the columns. */
real TYPED(symmetry_probe)(matrix columns, int64_t index);

/* Given A x and the transpose of A times x, or both negated. */
bool TYPED(products_agree)(matrix rows, const scalar *product, const scalar *transposed_product);

#endif
