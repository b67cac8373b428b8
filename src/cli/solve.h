/* ordlu solve: the work, and the two ways to show its result. */
#ifndef ORDLU_CLI_SOLVE_H
#define ORDLU_CLI_SOLVE_H

#include "cli/relations.h"

typedef struct {
    const request *asked;
    io_matrix a, b, x;
    ordlu_status status;
    ordlu_solve_report report;
    axis columns;
    relations relations; /* for the report only */
} solution;

exit_status run_solve(const request *asked, io_outputs *outputs, io_error *error);

void print_solve_report(const solution *result);
void print_solve_json(const solution *result);

#endif
