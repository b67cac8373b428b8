/* Each runs one file's tests and returns how many failed. */
#ifndef ORDLU_TESTS_BATCH_GROUPS_H
#define ORDLU_TESTS_BATCH_GROUPS_H

int run_factor_tests(void);
int run_solve_tests(void);
int run_error_tests(void);

#endif
