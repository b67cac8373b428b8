/* Matrices with their right answers, found in another way than the library's. */
#ifndef ORDLU_TESTS_REFERENCE_H
#define ORDLU_TESTS_REFERENCE_H

#include "support/planted.h"

typedef struct {
    matrix a;
    int64_t rank;
    ordlu_pivot *pivots; /* in the general form's slot order */
    /* The canonical terms in that order, l being 1 at its pivot. They hold only where `exact`. */
    matrix l, u;
    bool exact;
} problem;

/* Eliminates the stored values of `a` in exact arithmetic. The problem owns `a`. */
problem exact_problem(matrix a);

/* With rounded entries, the pivots are the planted ones and the terms are unknown. */
problem planted_problem(generator *random, int64_t rows, int64_t cols, const ordlu_pivot *pivots,
                        int64_t rank, planted_entries entries);

problem random_problem(generator *random, int64_t rows, int64_t cols, int64_t rank,
                       pivot_pattern pattern, planted_entries entries);

void free_problem(problem p);

/* Whether the nullities meet the form's condition in ordlu.h. */
bool meets_condition(ordlu_witness nullities, ordlu_form form);

/* k is 0 where the form exists. */
ordlu_witness expected_witness(const problem *p, ordlu_form form);

#endif
