/* What the text of one entry means, and why it is not a number where it is not. */
#ifndef ORDLU_IO_CELL_H
#define ORDLU_IO_CELL_H

#include "cli/io/number.h"
#include "cli/io/reader.h"

typedef enum {
    IO_CELL_EMPTY,
    IO_CELL_NUMBER,
    IO_CELL_MISSING, /* NaN, Inf, NA, a spreadsheet's error */
    IO_CELL_DAMAGED, /* a number with something else: "12 kg", "$5", "1,234.5" */
    IO_CELL_TEXT
} io_cell_kind;

typedef struct {
    io_number real, imaginary;
    bool is_complex;
} io_cell;

/* Whether all of the text is a real number, a complex one as in "1+2i" or "(1+2j)", a Boolean, or
 * with `shares` a percentage or a fraction. */
bool io_parse_cell(io_span text, bool comma, bool shares, io_cell *cell);

io_cell_kind io_classify_cell(io_span text, bool comma, bool shares);

/* Whether the text starts as "#N/A" and "#DIV/0!" do, and so is not a comment. */
bool io_is_spreadsheet_error(io_span text);

/* Sets the error for text that is not a number. `place` is like "column 3". */
void io_explain_cell(const io_reader *reader, int64_t line, const char *place, io_span text);

/* Whether a lossy number may be used; if not, sets the error. */
bool io_accept_lossy(const io_reader *reader, int64_t line, io_span text, double value);

#define IO_ROUNDING_ADVICE "a double cannot hold it exactly; pass --integers round to round it"

#endif
