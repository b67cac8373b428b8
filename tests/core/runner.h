/* Tests that register themselves. Each starts from the default settings and a seeded generator,
 * and a failure prints the settings and the case that it happened in.
 *
 * A program takes a pattern of test names as its argument, and a seed from ORDLU_TEST_SEED. */
#ifndef ORDLU_TESTS_RUNNER_H
#define ORDLU_TESTS_RUNNER_H

#include "support/check.h"
#include "support/random.h"

typedef void test_body(generator *random);

void register_test(const char *name, test_body *body);

#define ENGINE_TEST(name)                                                                          \
    static test_body name;                                                                         \
    __attribute__((constructor)) static void register_##name(void) {                               \
        register_test(#name, name);                                                                \
    }                                                                                              \
    static void name(generator *random __attribute__((unused)))

typedef struct {
    const char *routine;
    int64_t rows, cols, rank;
    int form, zero;
} test_case;

extern test_case latest_case;

#endif
