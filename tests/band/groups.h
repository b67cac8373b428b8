#ifndef ORDLU_TESTS_BAND_GROUPS_H
#define ORDLU_TESTS_BAND_GROUPS_H

/* Each returns the number of failures. */
int run_error_tests(void);
int run_factor_tests(void);
int run_large_tests(void);
int run_strict_tests(void);
int run_thread_tests(void);

#endif
