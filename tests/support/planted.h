/* Matrices whose pivots are known without eliminating: sums of one term l u' for each pivot, where
 * l starts at the pivot's row and u at its column. */
#ifndef ORDLU_TESTS_PLANTED_H
#define ORDLU_TESTS_PLANTED_H

#include "matrices.h"

typedef enum {
    PIVOTS_LEADING,  /* the first `rank` places of the diagonal */
    PIVOTS_DIAGONAL, /* random places of the diagonal: every form exists */
    PIVOTS_RISING,   /* random rows paired in order with random columns: the general form exists */
    PIVOTS_UPPER,    /* on or above the diagonal, crossing: the unit-lower form exists */
    PIVOTS_LOWER,    /* on or below the diagonal, crossing: the unit-upper form exists */
    PIVOTS_CROSSING, /* crossing, on both sides of the diagonal: the general form exists */
    PIVOTS_ANYWHERE, /* often no form exists */
    PIVOT_PATTERN_COUNT
} pivot_pattern;

/* `rank` <= min(rows, cols) pivots in column order. Release them with free. */
ordlu_pivot *random_pivots(generator *random, int64_t rows, int64_t cols, int64_t rank,
                           pivot_pattern pattern);

typedef enum {
    ENTRIES_ROUNDED, /* well-conditioned factors, whose product carries rounding errors */
    ENTRIES_INTEGER  /* a few small integers to a term, with powers of two at the pivots */
} planted_entries;

/* Column-major. */
matrix planted_matrix(generator *random, int64_t rows, int64_t cols, const ordlu_pivot *pivots,
                      int64_t rank, planted_entries entries);

/* A planted_matrix on random_pivots, for tests that need only its rank. */
matrix random_planted_matrix(generator *random, int64_t rows, int64_t cols, int64_t rank,
                             pivot_pattern pattern, planted_entries entries);

#endif
