#include <stdio.h>

#include "groups.h"
#include "platform/tuning.h"
#include "support/check.h"

/* An argument is a pattern for the names of the tests to run. */
int main(int count, char **arguments) {
    if (count > 1)
        cmocka_set_test_filter(arguments[1]);
    int failures = run_error_tests() + run_large_tests() + run_thread_tests();
    for (kernel_set set = KERNELS_PORTABLE; set < KERNEL_SET_COUNT; set++) {
        if (!ordlu_kernel_set_runs_here(set))
            continue;
        printf("kernels: %s\n", ordlu_kernel_set_name(set));
        ordlu_use_kernel_set(set);
        failures += run_factor_tests() + run_strict_tests();
    }
    return failures != 0;
}
