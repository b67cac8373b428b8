/* ordlu factor: the work, and the three ways to show its result. */
#ifndef ORDLU_CLI_FACTOR_H
#define ORDLU_CLI_FACTOR_H

#include "cli/factorization.h"

exit_status run_factor(const request *asked, io_outputs *outputs, io_error *error);

void print_factor_report(const factorization *result);
void print_factor_json(const factorization *result);

#endif
