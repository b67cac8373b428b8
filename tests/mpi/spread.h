/* Deals matrices to the grids of six processes, and collects them, by ScaLAPACK's own index maps.
 */
#ifndef ORDLU_TESTS_SPREAD_H
#define ORDLU_TESTS_SPREAD_H

#include "core/verify.h"
#include "ordlu_mpi.h"
#include "scalapack.h"

#define PARALLEL(name) PASTE(ordlu_p, SCALAR_PREFIX, name)

typedef struct {
    MPI_Comm all;
    int context, rank, size;
    int shape[2], me[2]; /* rows, then columns */
} test_grid;

/* Each round shares the processes among grids that run side by side. NULL past the last. */
const test_grid *grid_of_round(int round);

#define FOR_EACH_GRID(g)                                                                           \
    for (int round = 0; grid_of_round(round); round++)                                             \
        for (const test_grid *(g) = grid_of_round(round); g; (g) = NULL)

/* How a submatrix lies in a distributed matrix. */
typedef struct {
    int block, source[2];
    int before[2], after[2]; /* the rows and columns around it */
    int padding;
} placing;

placing random_placing(generator *random, const test_grid *g, int largest_block);

typedef struct {
    const test_grid *grid;
    int m, n, ia, ja, desc[DESC_LENGTH];
    matrix local;
    int *ipiv;
} spread;

/* Entries around the submatrix are NaN. */
spread spread_matrix(const test_grid *g, matrix a, placing p);

/* The submatrix, on every process. Asserts that the entries around it are still NaN. */
matrix collect(const spread *s);

void free_spread(spread s);

/* The index in the whole matrix, from 0, of a local row (side 0) or column (side 1). */
int index_in_whole(const spread *s, int side, int local);

/* These collect what they leave in the matrix. */
outcome run_parallel_factor(spread *s, ordlu_options options);
int run_parallel_getrf(spread *s, matrix *packed);

void assert_same_everywhere(const test_grid *g, const void *bytes, size_t count);

#endif
