/* Moves blocks between processes. A block is a buffer's leading part, as `in_buffer` shapes it. */
#ifndef ORDLU_MPI_EXCHANGE_H
#define ORDLU_MPI_EXCHANGE_H

#include <mpi.h>

#include "base/arena.h"

/* The names of this library: PARALLEL(factor) is ordlu_psfactor, ordlu_pdfactor and so on. */
#define PARALLEL(name) PASTE(ordlu_p, SCALAR_PREFIX, name)

/* A matrix no larger than the buffer, in one piece of its memory. */
static inline matrix in_buffer(matrix buffer, int64_t rows, int64_t cols) {
    return carve_matrix(&(arena){(char *)buffer.data, 0}, rows, cols);
}

/* The same, of zeros. Each process puts in the entries that it has, and a sum collects them. */
matrix PARALLEL(zeros)(matrix buffer, int64_t rows, int64_t cols);

enum { EVERY_PROCESS = -1 };

/* Adds up the processes' blocks, in the block of `receiver`. */
void PARALLEL(sum)(matrix a, int receiver, MPI_Comm peers);

/* Sets each entry to the largest_part of the largest that any process has there. NaN is largest. */
void PARALLEL(keep_largest)(scalar *entries, int64_t count, MPI_Comm peers);

/* A broadcast under way. Its sender may read the block meanwhile, but not change it. */
typedef struct {
    MPI_Request request;
    bool is_sender;
} broadcast;

/* A process with no peers may give any view. */
void PARALLEL(start_broadcast)(broadcast *b, matrix a, int sender, MPI_Comm peers);

#endif
