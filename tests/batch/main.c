#include <stdio.h>

#include "groups.h"
#include "platform/tuning.h"

int main(void) {
    int failures = run_error_tests();
    for (kernel_set set = KERNELS_PORTABLE; set < KERNEL_SET_COUNT; set++) {
        if (!ordlu_kernel_set_runs_here(set))
            continue;
        printf("kernels: %s\n", ordlu_kernel_set_name(set));
        ordlu_use_kernel_set(set);
        failures += run_factor_tests() + run_solve_tests();
    }
    return failures != 0;
}
