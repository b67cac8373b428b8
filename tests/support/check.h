/* cmocka, with the headers that it needs first, and comparisons that a NaN fails. */
#ifndef ORDLU_TESTS_CHECK_H
#define ORDLU_TESTS_CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

/* Defines a cmocka test that has no state. */
#define TEST(name) static void name(void **state __attribute__((unused)))

#define assert_at_most(value, bound) check_at_most(value, bound, #value, __FILE__, __LINE__)
#define assert_near(value, expected, tolerance)                                                    \
    assert_at_most(fabs((double)(value) - (double)(expected)), tolerance)

static inline void check_at_most(double value, double bound, const char *text, const char *file,
                                 int line) {
    if (value <= bound)
        return;
    print_error("%s is %.17g; it should be at most %.17g\n", text, value, bound);
    _fail(file, line);
}

#endif
