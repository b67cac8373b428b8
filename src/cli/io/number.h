/* Decimal text to the nearest double, and back. The scanner is inline: readers spend their time
 * there. */
#ifndef ORDLU_IO_NUMBER_H
#define ORDLU_IO_NUMBER_H

#include <float.h>

#include "cli/io/text.h"

typedef struct {
    double value; /* infinite if the number is too large */
    char mark;    /* its decimal mark, or 0 */
    bool lossy;   /* it overflowed, underflowed to 0, or is written as an integer and was rounded */
} io_number;

/* Text that reads back as exactly `value`, with a point or an exponent. Returns its length. */
enum { IO_NUMBER_SIZE = 32 };
int io_format_number(char text[IO_NUMBER_SIZE], double value);

/* The integer in `digits` times 10^q. `digits` holds `count` digits and perhaps a decimal mark,
 * which is ignored; `sum` is their value modulo 2^64. */
io_number io_round_decimal(io_span digits, int64_t count, uint64_t sum, int64_t q, bool is_integer);

static inline const char *io_scan_digits(const char *at, const char *end, uint64_t *sum) {
    for (; at < end && io_is_digit(*at); at++)
        *sum = 10 * *sum + (uint64_t)(*at - '0');
    return at;
}

static inline const char *io_scan_sign(const char *at, const char *end, bool *negative) {
    if (at == end)
        return at;
    if (*at == '\xE2' && end - at >= 3 && memcmp(at, "\xE2\x88\x92", 3) == 0) { /* U+2212 */
        *negative = true;
        return at + 3;
    }
    *negative = *at == '-';
    return at + (((*at - '+') & ~2) == 0); /* + or -, without a branch that signs would defeat */
}

static inline const char *io_scan_exponent(const char *at, const char *end, int64_t *exponent) {
    if (at == end || (*at | 0x21) != 'e') /* D, E, d and e differ in those two bits */
        return at;
    bool negative = false;
    const char *first = io_scan_sign(at + 1, end, &negative);
    const char *p = first;
    int64_t value = 0;
    for (; p < end && io_is_digit(*p); p++)
        if (value < INT64_MAX / 100)
            value = 10 * value + (*p - '0');
    *exponent = negative ? -value : value;
    return p > first ? p : at;
}

/* Reads the number that starts at `at` and returns its end, or NULL if there is none. The decimal
 * mark is a point, or also a comma if `comma` is set; the exponent's letter is E or D. */
__attribute__((always_inline)) static inline const char *
io_scan_number(const char *at, const char *end, bool comma, io_number *number) {
    static const double tens[DBL_DIG + 1] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                             1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    static const double signs[] = {1, -1};
    *number = (io_number){0};
    bool negative = false;
    uint64_t sum = 0;
    const char *first = io_scan_sign(at, end, &negative);
    const char *point = io_scan_digits(first, end, &sum);
    if (point < end && point > first && point - first <= DBL_DIG &&
        (*point <= ' ' || *point == (comma ? ';' : ','))) {
        number->value = (double)(int64_t)sum * signs[negative];
        return point;
    }
    const char *last = point;
    int64_t decimals = 0;
    char mark = 0;
    if (point < end &&
        (*point == '.' || (comma && *point == ',' && end - point > 1 && io_is_digit(point[1])))) {
        mark = *point;
        last = io_scan_digits(point + 1, end, &sum);
        decimals = last - point - 1;
    }
    int64_t count = point - first + decimals;
    if (count == 0)
        return NULL;
    int64_t exponent = 0;
    const char *after = io_scan_exponent(last, end, &exponent);
    /* Both operands are exact, so the quotient is rounded once. */
    if (count <= DBL_DIG && exponent == 0 && FLT_EVAL_METHOD == 0)
        number->value = (double)(int64_t)sum / tens[decimals];
    else
        *number = io_round_decimal((io_span){first, last}, count, sum, exponent - decimals,
                                   after == point);
    number->value *= signs[negative];
    number->mark = mark;
    return after;
}

#endif
