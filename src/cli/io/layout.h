/* Where a table's title, names and numbers are. What could be read in two ways that give different
 * matrices is refused, with the flag that settles it. */
#ifndef ORDLU_IO_LAYOUT_H
#define ORDLU_IO_LAYOUT_H

#include "cli/io/reader.h"

typedef struct {
    char delimiter;
    int64_t width; /* fields in a row, its name included */
    bool has_index, has_header;
    io_cursor names;    /* the name of the first column of numbers */
    io_cursor body;     /* after the title and the header */
    int64_t first_line; /* of the first row of numbers */
    /* Whether these are names depends on the shape, which is known only at the end: */
    bool first_row_counts, first_column_counts;
} io_layout;

bool io_find_layout(const io_reader *reader, io_cursor cursor, io_layout *layout);

/* Refuses a table whose shape suggests that a row or column of integers only counts the others. */
bool io_confirm_layout(const io_reader *reader, const io_layout *layout, int64_t rows);

#endif
