/* A number's first 19 digits are multiplied by the first 64 bits of its power of ten. That settles
 * the rounding unless the product is within its error of a tie; those few go to strtod. The idea is
 * that of Lemire, "Number parsing at a gigabyte per second" (2021). */
#include "cli/io/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

__extension__ typedef unsigned __int128 uint128;

enum { MAX_DIGITS = 19, MAX_POWER = 330 };

/* mantissa * 2^exponent <= 10^q < (mantissa + 1.001) * 2^exponent, with the top bit set. */
typedef struct {
    uint64_t mantissa;
    int exponent;
} power_of_ten;

static power_of_ten powers[2 * MAX_POWER + 1];

/* Each step truncates a value of 124 bits, so the errors stay far below the 64 that are kept. */
__attribute__((constructor)) static void compute_powers(void) {
    for (int step = -1; step <= 1; step += 2) {
        uint128 value = (uint128)1 << 123;
        int exponent = -123;
        for (int q = 0; abs(q) <= MAX_POWER; q += step) {
            powers[MAX_POWER + q] = (power_of_ten){(uint64_t)(value >> 60), exponent + 60};
            value = step > 0 ? value * 10 : (value << 4) / 10;
            exponent -= step > 0 ? 0 : 4;
            for (; value >> 124; value >>= 1)
                exponent++;
        }
    }
}

/* digits * 10^q, where `cut` says that more digits followed. False if too close to call. */
static bool round_product(uint64_t digits, int64_t q, bool cut, double *value) {
    if (q < -MAX_POWER || q > MAX_POWER)
        return false;
    power_of_ten power = powers[MAX_POWER + q];
    int shift = __builtin_clzll(digits);
    uint64_t product = (uint64_t)((uint128)(digits << shift) * power.mantissa >> 64);
    /* The true product lies in [product, product + slack). */
    uint64_t slack = 3 + (cut ? UINT64_C(1) << shift : 0);
    int extra = 10 + (int)(product >> 63);
    uint64_t half = UINT64_C(1) << (extra - 1);
    uint64_t remainder = product & (2 * half - 1);
    int biased = power.exponent + 64 - shift + extra + 52 + 1023;
    if (half - remainder < slack || biased < 1 || biased > 2045)
        return false;
    /* The leading bit, and a carry out of the mantissa, add to the exponent. */
    uint64_t bits = ((uint64_t)(biased - 1) << 52) + (product >> extra) + (remainder > half);
    memcpy(value, &bits, sizeof bits);
    return true;
}

/* `digits` starts with a nonzero digit and may hold a decimal mark, which is ignored. */
static double round_slowly(io_span digits, int64_t q) {
    /* A tie has at most 768 digits; beyond those it only matters whether any is nonzero. */
    enum { KEPT = 800 };
    char text[KEPT + 32];
    size_t used = 0;
    for (const char *p = digits.begin; p < digits.end; p++) {
        if (!io_is_digit(*p))
            continue;
        if (used < KEPT) {
            text[used++] = *p;
            continue;
        }
        q++;
        if (*p != '0')
            text[KEPT - 1] = '1';
    }
    (void)snprintf(text + used, sizeof text - used, "e%" PRId64, q);
    return strtod(text, NULL);
}

static bool equals_integer(double value, io_span digits) {
    char text[DBL_MAX_10_EXP + 2];
    (void)snprintf(text, sizeof text, "%.0f", value);
    return io_equals(digits, text);
}

io_number io_round_decimal(io_span digits, int64_t count, uint64_t sum, int64_t q,
                           bool is_integer) {
    io_number number = {0};
    for (; digits.begin < digits.end && *digits.begin < '1'; digits.begin++)
        count -= *digits.begin == '0';
    if (count == 0)
        return number;
    int64_t dropped = count > MAX_DIGITS ? count - MAX_DIGITS : 0;
    if (dropped) {
        sum = 0;
        for (const char *p = digits.begin; sum < UINT64_C(1000000000000000000); p++)
            if (io_is_digit(*p))
                sum = 10 * sum + (uint64_t)(*p - '0');
    }
    if (!round_product(sum, q + dropped, dropped > 0, &number.value)) {
        number.value = round_slowly(digits, q);
        number.lossy = number.value == 0 || isinf(number.value);
    }
    if (is_integer &&
        (dropped ? !equals_integer(number.value, digits) : (uint64_t)number.value != sum))
        number.lossy = true;
    return number;
}

int io_format_number(char text[IO_NUMBER_SIZE], double value) {
    if (value == 0) { /* half of a triangular factor */
        const char *zero = signbit(value) ? "-0.0" : "0.0";
        memcpy(text, zero, strlen(zero) + 1);
        return (int)strlen(zero);
    }
    int length = snprintf(text, IO_NUMBER_SIZE, "%.*g", DBL_DIG, value);
    io_number back;
    if (!io_scan_number(text, text + length, false, &back))
        return length;
    if (back.value != value)
        length = snprintf(text, IO_NUMBER_SIZE, "%.*g", DBL_DECIMAL_DIG, value);
    if (!strpbrk(text, ".e")) {
        memcpy(text + length, ".0", sizeof ".0");
        length += 2;
    }
    return length;
}
