/* Spans of bytes, which need not end in NUL, and lines, which end in LF, CRLF or CR. */
#ifndef ORDLU_IO_TEXT_H
#define ORDLU_IO_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    const char *begin, *end;
} io_span;

typedef struct {
    const char *at, *end;
    int64_t line; /* from 1 */
} io_cursor;

static inline size_t io_length(io_span text) {
    return (size_t)(text.end - text.begin);
}

static inline io_span io_span_of(const char *text) {
    return (io_span){text, text + strlen(text)};
}

static inline io_span io_rest(const io_cursor *cursor) {
    return (io_span){cursor->at, cursor->end};
}

static inline bool io_is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool io_is_blank(char c) {
    return c == ' ' || c == '\t';
}

static inline bool io_is_line_end(char c) {
    return (c == '\n') | (c == '\r');
}

static inline bool io_at_line_end(const io_cursor *cursor) {
    return cursor->at == cursor->end || io_is_line_end(*cursor->at);
}

static inline void io_skip_blanks(io_cursor *cursor) {
    while (cursor->at < cursor->end && io_is_blank(*cursor->at))
        cursor->at++;
}

static inline void io_skip_to_line_end(io_cursor *cursor) {
    while (!io_at_line_end(cursor))
        cursor->at++;
}

static inline void io_next_line(io_cursor *cursor) {
    io_skip_to_line_end(cursor);
    if (cursor->at == cursor->end)
        return;
    if (*cursor->at++ == '\r' && cursor->at < cursor->end && *cursor->at == '\n')
        cursor->at++;
    cursor->line++;
}

/* The next run of characters without blanks on this line; empty at its end. */
io_span io_next_word(io_cursor *cursor);

/* These ignore the case of ASCII letters. `words` ends in NULL; -1 means none of them. */
bool io_starts_with(io_span text, const char *prefix);
bool io_equals(io_span text, const char *word);
int io_find_word(io_span text, const char *const *words);
bool io_has_extension(const char *path, const char *extension);

/* Whether the text is only digits, of a value that fits. */
bool io_parse_count(io_span text, int64_t *count);

/* io_printable for a span, with tabs and line ends as spaces. Returns whether all of it fitted. */
bool io_copy_printable(char *out, size_t size, io_span text);

/* The start of a span, fit for a message. */
typedef struct {
    char text[64];
} io_excerpt;
io_excerpt io_quote(io_span text);

#endif
