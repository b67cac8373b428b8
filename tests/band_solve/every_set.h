#ifndef ORDLU_TESTS_EVERY_SET_H
#define ORDLU_TESTS_EVERY_SET_H

#include "platform/tuning.h"
#include "support/check.h"

/* Runs the tests on each instruction set that the processor has. Returns whether any failed. */
static inline bool fails_on_some_set(const struct CMUnitTest *tests, size_t count) {
    int failures = 0;
    for (kernel_set set = KERNELS_PORTABLE; set < KERNEL_SET_COUNT; set++) {
        if (!ordlu_kernel_set_runs_here(set))
            continue;
        ordlu_use_kernel_set(set);
        failures += _cmocka_run_group_tests(ordlu_kernel_set_name(set), tests, count, NULL, NULL);
    }
    return failures != 0;
}

#endif
