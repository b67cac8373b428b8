/* The first rows of a table: their delimiter, and what kinds of cells each holds. */
#ifndef ORDLU_IO_SAMPLE_H
#define ORDLU_IO_SAMPLE_H

#include "cli/io/cell.h"
#include "cli/io/fields.h"

typedef struct {
    io_cursor start, after;
    int64_t width; /* without the empty fields at its end */
    bool padded;   /* it has such fields */
    int64_t kinds[IO_CELL_TEXT + 1];
    int64_t quoted, integers; /* the fields in quotes, and those that are only digits */
    io_field first;
    io_cell_kind first_kind;
    int64_t first_integer;  /* or -1 */
    int64_t second_integer; /* or -1 */
    bool consecutive;       /* from the second field on, integers that rise by one */
} io_row;

enum { IO_SAMPLE_ROWS = 100 };

typedef struct {
    char delimiter;
    io_cursor start; /* after a "sep=" line */
    int count;
    io_row rows[IO_SAMPLE_ROWS];
} io_sample;

void io_take_sample(const io_read_options *options, io_cursor cursor, io_sample *sample);

/* Looks at no more than `limit` fields. */
io_row io_describe_row(io_cursor cursor, char delimiter, bool shares, int64_t limit);

/* Whether the row holds a number, and nothing but numbers and gaps after its first field. */
bool io_is_numeric_row(const io_row *row);

#endif
