/* The message in which the root of a panel tells the others what it found. */
#ifndef ORDLU_MPI_MESSAGE_H
#define ORDLU_MPI_MESSAGE_H

#include "engine/elimination.h"
#include "mpi/exchange.h"

typedef struct {
    bool found; /* false where the diagonal was tried and did not hold */
    int64_t rank, deferred;
    evidence seen;
} verdict;

/* The parts of one message. */
typedef struct {
    matrix message;
    verdict *verdict;
    ordlu_pivot *pivots;
    int64_t *found_at;
    matrix square; /* the panel's pivot rows: L11 in the first columns, and U11 in its own */
    matrix row_terms, column_terms;
} outcome;

/* Given no memory, it only measures the message. */
outcome PARALLEL(outcome_in)(const elimination *e, scalar *memory);

#endif
