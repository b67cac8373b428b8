/* ordlu stationary: the work, and the two ways to show its result. */
#ifndef ORDLU_CLI_STATIONARY_H
#define ORDLU_CLI_STATIONARY_H

#include "cli/dense.h"

/* What the sums of the rows say that the entries are. */
typedef enum { PROBABILITIES, GENERATOR, RATES, TRANSPOSED } chain_kind;

typedef struct {
    const request *asked;
    io_matrix p;
    char *const *names; /* of the states; may be NULL */
    chain_kind kind;
    io_matrix probabilities; /* 1 x n, each within its class */
    int64_t *classes;        /* of each state; -1 for a transient one */
    int64_t class_count;
    io_matrix vectors; /* one row for each class; only for a file or JSON */
} chain;

exit_status run_stationary(const request *asked, io_outputs *outputs, io_error *error);

void print_stationary_report(const chain *result);
void print_stationary_json(const chain *result);

#endif
