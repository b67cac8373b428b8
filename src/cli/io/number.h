/* Decimal text to the nearest double, and back. */
#ifndef ORDLU_IO_NUMBER_H
#define ORDLU_IO_NUMBER_H

#include <stdbool.h>

typedef struct {
    double value; /* infinite if the number is too large */
    char mark;    /* its decimal mark, or 0 */
    bool
        lossy; /* it overflowed, or is written as an integer and was rounded, or underflowed to 0 */
} io_number;

/* Reads the number that starts at `at` and returns its end, or NULL if there is none. The decimal
 * mark is a point, or also a comma if `comma` is set; the exponent's letter is E or D. */
const char *io_scan_number(const char *at, const char *end, bool comma, io_number *number);

/* Text that reads back as exactly `value`, with a point or an exponent. Returns its length. */
enum { IO_NUMBER_SIZE = 32 };
int io_format_number(char text[IO_NUMBER_SIZE], double value);

#endif
