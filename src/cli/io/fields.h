/* Splits delimited text into rows and fields. The delimiter ' ' stands for any run of blanks. */
#ifndef ORDLU_IO_FIELDS_H
#define ORDLU_IO_FIELDS_H

#include "cli/io/text.h"

typedef struct {
    io_span text; /* without its quotes and the blanks around it */
    bool quoted;
    bool last; /* of its row; the cursor is then at the end of the line */
} io_field;

/* Whether the line that starts at the cursor holds only blanks and delimiters. */
bool io_is_empty_line(io_cursor cursor);

bool io_is_comment(io_cursor cursor);

/* Moves past empty lines and comments. False at the end of the text. */
bool io_find_row(io_cursor *cursor);

io_field io_next_field(io_cursor *cursor, char delimiter);

/* The field as a printable string that the caller frees, or NULL when out of memory. */
char *io_copy_name(io_field field);

static inline void io_skip_padding(io_cursor *cursor, char delimiter) {
    while (cursor->at < cursor->end &&
           (*cursor->at == ' ' || (*cursor->at == '\t' && delimiter != '\t')))
        cursor->at++;
}

/* Moves past the padding and the delimiter after a field's text. False if something else follows.
 */
static inline bool io_end_field(io_cursor *cursor, char delimiter, bool *last) {
    *last = false;
    if (delimiter != ' ' && cursor->at < cursor->end && *cursor->at == delimiter) {
        cursor->at++;
        return true;
    }
    const char *text_end = cursor->at;
    io_skip_padding(cursor, delimiter);
    *last = io_at_line_end(cursor);
    if (*last)
        return true;
    if (*cursor->at == delimiter) {
        cursor->at++;
        return true;
    }
    return delimiter == ' ' && cursor->at > text_end && *cursor->at != '#';
}

#endif
