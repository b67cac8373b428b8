/* Each runs the tests of one file, and returns how many failed. */
#ifndef ORDLU_TESTS_SOLVE_GROUPS_H
#define ORDLU_TESTS_SOLVE_GROUPS_H

int run_unpack_tests(void);
int run_planted_tests(void);
int run_consistency_tests(void);
int run_refinement_tests(void);
int run_linsolve_tests(void);
int run_digit_tests(void);
int run_rank_tests(void);
int run_band_tests(void);
int run_range_tests(void);
int run_error_tests(void);

#endif
