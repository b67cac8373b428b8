/* A X and |A| |X| in one pass over A, in tiles that do not depend on the team's size. */
#ifndef ORDLU_SOLVE_TERMS_H
#define ORDLU_SOLVE_TERMS_H

#include "solve/panels.h"

/* More work for a block of A, done while it is in the cache. */
typedef struct {
    void (*visit)(const void *data, matrix part, int64_t row, int64_t column);
    const void *data;
} block_visitor;

/* product = A X and terms = |A| |X|. `x_sizes` is |X|. All four are panels.
 * It calls the BLAS where they are wider than NARROW. */
void TYPED(sum_terms)(team crew, matrix a, matrix x, matrix x_sizes, matrix product, matrix terms);

/* sizes = |A| weights, for two vectors of sizes. `also` may be NULL. */
void TYPED(sum_rows)(team crew, matrix a, matrix weights, matrix sizes, const block_visitor *also);

#endif
