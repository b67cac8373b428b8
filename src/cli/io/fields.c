#include "cli/io/fields.h"

#include <stdlib.h>

#include "cli/io/cell.h"

bool io_is_empty_line(io_cursor cursor) {
    while (cursor.at < cursor.end &&
           (io_is_blank(*cursor.at) || *cursor.at == ',' || *cursor.at == ';' || *cursor.at == '|'))
        cursor.at++;
    return io_at_line_end(&cursor);
}

bool io_is_comment(io_cursor cursor) {
    io_skip_blanks(&cursor);
    if (cursor.at == cursor.end)
        return false;
    switch (*cursor.at) {
    case '#':
        return !io_is_spreadsheet_error(io_rest(&cursor));
    case '%':
        return true;
    case '/':
        return io_starts_with(io_rest(&cursor), "//");
    case '`':
        return io_starts_with(io_rest(&cursor), "```");
    default:
        return false;
    }
}

bool io_find_row(io_cursor *cursor) {
    while (cursor->at < cursor->end && (io_is_empty_line(*cursor) || io_is_comment(*cursor)))
        io_next_line(cursor);
    return cursor->at < cursor->end;
}

/* io_end_field, which also takes a comment after a blank. */
static bool end_field(io_cursor *cursor, char delimiter, bool *last) {
    const char *text_end = cursor->at;
    if (io_end_field(cursor, delimiter, last))
        return true;
    if (*cursor->at != '#' || cursor->at == text_end)
        return false;
    if (io_is_spreadsheet_error(io_rest(cursor)))
        return delimiter == ' ';
    io_skip_to_line_end(cursor);
    *last = true;
    return true;
}

static io_span trim(io_span text) {
    while (text.begin < text.end && io_is_blank(*text.begin))
        text.begin++;
    while (text.begin < text.end && io_is_blank(text.end[-1]))
        text.end--;
    return text;
}

/* A quote that is never closed, or is closed in the middle of a field, is ordinary text. */
static bool take_quoted(io_cursor *cursor, char delimiter, io_field *field) {
    io_cursor probe = {cursor->at + 1, cursor->end, cursor->line};
    while (probe.at < probe.end) {
        if (io_is_line_end(*probe.at)) {
            io_next_line(&probe);
        } else if (*probe.at++ == '"') {
            if (probe.at < probe.end && *probe.at == '"') {
                probe.at++;
                continue;
            }
            field->text = trim((io_span){cursor->at + 1, probe.at - 1});
            field->quoted = end_field(&probe, delimiter, &field->last);
            if (field->quoted)
                *cursor = probe;
            break;
        }
    }
    return field->quoted;
}

static bool take_number(io_cursor *cursor, char delimiter, io_field *field) {
    io_number number;
    io_cursor probe = *cursor;
    probe.at = io_scan_number(cursor->at, cursor->end, delimiter != ',', &number);
    field->text = (io_span){cursor->at, probe.at};
    if (!probe.at || !end_field(&probe, delimiter, &field->last))
        return false;
    *cursor = probe;
    return true;
}

io_field io_next_field(io_cursor *cursor, char delimiter) {
    io_field field = {0};
    io_skip_padding(cursor, delimiter);
    bool opens_quote = cursor->at < cursor->end && *cursor->at == '"';
    if (opens_quote ? take_quoted(cursor, delimiter, &field)
                    : take_number(cursor, delimiter, &field))
        return field;
    const char *begin = cursor->at;
    while (!io_at_line_end(cursor) && *cursor->at != delimiter &&
           !(delimiter == ' ' && *cursor->at == '\t'))
        cursor->at++;
    field.text = trim((io_span){begin, cursor->at});
    (void)end_field(cursor, delimiter, &field.last);
    return field;
}

char *io_copy_name(io_field field) {
    size_t size = 3 * io_length(field.text) + 1; /* a byte may become U+FFFD */
    char *name = malloc(size);
    if (!name)
        return NULL;
    (void)io_copy_printable(name, size, field.text);
    char *out = name;
    for (const char *in = name; *in; in++) {
        *out++ = *in;
        if (field.quoted && in[0] == '"' && in[1] == '"')
            in++;
    }
    *out = '\0';
    return name;
}
