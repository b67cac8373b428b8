/* Batches in the arrangements that callers have, between pages that cannot be touched. */
#ifndef ORDLU_TESTS_BATCH_FIXTURE_H
#define ORDLU_TESTS_BATCH_FIXTURE_H

#include "support/matrices.h"

typedef enum {
    COLUMN_STACK,
    ROW_STACK,
    INDEX_FASTEST,
    PADDED_COLUMN_STACK,
    PADDED_ROW_STACK,
    SPACED_STACK,
    PADDED_INDEX_FASTEST,
    INDEX_IN_THE_MIDDLE,
    SCATTERED,
    REVERSED,
    ARRANGEMENTS
} arrangement;

typedef struct {
    scalar *data;
    int64_t rows, cols, count;
    ordlu_strides strides;
    ordlu_int *info;
    char *pages;
    size_t page_bytes;
} guarded_batch;

/* The entries start or end at a guard page, by turns. What lies between them is a marked NaN. */
guarded_batch new_batch(arrangement how, int64_t rows, int64_t cols, int64_t count);

/* Asserts that only entries changed, then frees the batch. */
void free_batch(guarded_batch a);

/* Copies `from` into place k, and frees it. */
void move_into(guarded_batch a, int64_t k, matrix from);

/* A new column-major copy of matrix k. */
matrix matrix_at(guarded_batch a, int64_t k);

guarded_batch clone_batch(guarded_batch a, arrangement how);

/* Whether matrix k of `a` and matrix `place` of `b` have the same bits and the same info. */
bool same_result(guarded_batch a, int64_t k, guarded_batch b, int64_t place);

void factor_batch(guarded_batch a);

/* Returns the number of threads that was set before. Without OpenMP it does nothing. */
int use_threads(int threads);

#endif
