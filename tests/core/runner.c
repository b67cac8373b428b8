#include "runner.h"

#include <inttypes.h>
#include <stdlib.h>

#include "settings.h"
#include "support/allocations.h"

enum { MOST_TESTS = 128 };

static struct CMUnitTest tests[MOST_TESTS];
static test_body *bodies[MOST_TESTS];
static size_t test_count;
static bool passed;

test_case latest_case;

static void run_body(void **state) {
    const char *seed = getenv("ORDLU_TEST_SEED");
    generator random = {seed ? strtoull(seed, NULL, 10) : 1};
    test_body **body = *state;
    passed = false;
    latest_case = (test_case){0};
    use_settings(default_settings());
    (*body)(&random);
    passed = true;
}

static int finish_test(void **state __attribute__((unused))) {
    const test_case c = latest_case;
    (void)seen_allocations();
    if (!passed)
        print_settings();
    if (!passed && c.routine)
        print_error("latest call: %s, %" PRId64 " x %" PRId64 " of rank %" PRId64
                    ", form %d, zero test %d\n",
                    c.routine, c.rows, c.cols, c.rank, c.form, c.zero);
    return 0;
}

void register_test(const char *name, test_body *body) {
    if (test_count == MOST_TESTS)
        abort();
    bodies[test_count] = body;
    tests[test_count] = (struct CMUnitTest){name, run_body, NULL, finish_test, &bodies[test_count]};
    test_count++;
}

int main(int argc, char **argv) {
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return _cmocka_run_group_tests(argv[0], tests, test_count, NULL, NULL) != 0;
}
