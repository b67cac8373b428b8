/* The SVG picture of a factorization. Its size does not grow with the matrix. */
#ifndef ORDLU_CLI_PLOT_H
#define ORDLU_CLI_PLOT_H

#include "cli/factorization.h"

enum { PICTURE_CELLS = 100 };

/* A matrix cut into at most PICTURE_CELLS x PICTURE_CELLS blocks. */
typedef struct {
    int64_t rows, columns;
    int down, across;
    double largest[PICTURE_CELLS][PICTURE_CELLS]; /* magnitude in each block */
} picture;

void take_picture(picture *image, const io_matrix *a);
void take_sparse_picture(picture *image, const io_sparse *a);

/* Draws L, U and the pivots. Where there are no factors it draws A in their place, and does not
 * read `lower` or `upper`. */
void write_plot(FILE *svg, const factorization *result, const picture *lower, const picture *upper);

#endif
