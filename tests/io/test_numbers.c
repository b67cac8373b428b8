/* The number parser against the C library's strtod, bit for bit. */
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/io/number.h"
#include "support/check.h"
#include "support/random.h"

static long cases = 100000; /* or the first argument */

static io_number scan(const char *text) {
    io_number number;
    const char *end = text + strlen(text);
    assert_ptr_equal(io_scan_number(text, end, true, &number), end);
    return number;
}

static void check_bits(const char *text, double value, double expected) {
    if (value != expected || !signbit(value) != !signbit(expected))
        fail_msg("%s gives %a, not %a", text, value, expected);
}

static void check_text(const char *text) {
    check_bits(text, scan(text).value, strtod(text, NULL));
}

static double random_double(generator *random) {
    int64_t high = random_between(random, 0, (1 << 26) - 1);
    int64_t mantissa = (INT64_C(1) << 52) + (high << 26) + random_between(random, 0, (1 << 26) - 1);
    return ldexp((double)mantissa, (int)random_between(random, -1126, 971));
}

TEST(edges_match_strtod) {
    static const char *const texts[] = {"0",
                                        "-0",
                                        "-0.0e5",
                                        "+.5",
                                        "5.",
                                        "000000000000000000000000012",
                                        "0e99999999999999999999999",
                                        "9007199254740993",
                                        "9007199254740993.0000000000000000000001",
                                        "18446744073709551616",
                                        "9999999999999999999",
                                        "1e23",
                                        "0.99999999999999999999",
                                        "1.7976931348623157e308",
                                        "1.7976931348623158e308",
                                        "1.7976931348623159e308",
                                        "2.2250738585072011e-308",
                                        "2.2250738585072014e-308",
                                        "4.9e-324",
                                        "2.4703282292062327e-324",
                                        "2.4703282292062328e-324",
                                        "1e99999999999999999999999",
                                        "1e-99999999999999999999999"};
    for (int k = 0; k < COUNT_OF(texts); k++)
        check_text(texts[k]);
}

TEST(random_digits_match_strtod) {
    generator random = {1};
    for (long k = 0; k < cases; k++) {
        char text[64];
        int length = (int)random_between(&random, 2, 26);
        for (int d = 0; d < length; d++)
            text[d] = (char)random_between(&random, '0', '9');
        text[random_between(&random, 0, length - 1)] = '.';
        (void)snprintf(text + length, 8, "e%d", (int)random_between(&random, -345, 320));
        check_text(text);
    }
}

/* Where long double is wider than double, these lie on or right beside a tie. */
TEST(near_ties_match_strtod) {
    generator random = {2};
    for (long k = 0; k < cases / 2; k++) {
        double value = random_double(&random);
        long double tie = ((long double)value + nextafter(value, 0)) / 2;
        char text[1024];
        int digits = k % 64 ? (int)random_between(&random, 15, 24) : 900;
        (void)snprintf(text, sizeof text, "%.*Le", digits, tie);
        if (k % 128 == 0)
            text[digits] = '1';
        check_text(text);
    }
}

TEST(written_numbers_come_back) {
    generator random = {3};
    for (long k = 0; k < cases / 2; k++) {
        double value = k % 2 ? -random_double(&random) : ldexp(random_uniform(&random), k % 80);
        char text[IO_NUMBER_SIZE];
        int length = io_format_number(text, value);
        assert_int_equal(length, strlen(text));
        check_bits(text, strtod(text, NULL), value);
        check_bits(text, scan(text).value, value);
        assert_false(scan(text).lossy);
    }
}

TEST(other_spellings) {
    check_bits("D", scan("1.25D+02").value, 125);
    check_bits("d", scan("-5d-1").value, -0.5);
    check_bits("comma", scan("0,1").value, 0.1);
    check_bits("comma near a tie", scan("9007199254740993,00000000001").value, 9007199254740994.0);
    check_bits("minus sign", scan("−2e−1").value, -0.2);
}

TEST(losses_are_noticed) {
    static const char *const lossy[] = {"9007199254740993", "-18446744073709551617", "1e309",
                                        "1e-400", "100000000000000000000000"};
    static const char *const kept[] = {"9007199254740994", "018446744073709551616", "5e-324",
                                       "0e-400", "9007199254740993.0"};
    for (int k = 0; k < COUNT_OF(lossy); k++) {
        assert_true(scan(lossy[k]).lossy);
        assert_false(scan(kept[k]).lossy);
    }
}

int main(int count, char **arguments) {
    if (count > 1)
        cases = strtol(arguments[1], NULL, 10);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edges_match_strtod),     cmocka_unit_test(random_digits_match_strtod),
        cmocka_unit_test(near_ties_match_strtod), cmocka_unit_test(written_numbers_come_back),
        cmocka_unit_test(other_spellings),        cmocka_unit_test(losses_are_noticed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
