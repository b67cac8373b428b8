#include "cli/io/text.h"

#include <strings.h>

#include "cli/io/io.h"

io_span io_next_word(io_cursor *cursor) {
    io_skip_blanks(cursor);
    const char *begin = cursor->at;
    while (!io_at_line_end(cursor) && !io_is_blank(*cursor->at))
        cursor->at++;
    return (io_span){begin, cursor->at};
}

bool io_starts_with(io_span text, const char *prefix) {
    size_t length = strlen(prefix);
    return io_length(text) >= length && strncasecmp(text.begin, prefix, length) == 0;
}

bool io_equals(io_span text, const char *word) {
    return io_length(text) == strlen(word) && io_starts_with(text, word);
}

int io_find_word(io_span text, const char *const *words) {
    for (int k = 0; words[k]; k++)
        if (io_equals(text, words[k]))
            return k;
    return -1;
}

bool io_has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

bool io_parse_count(io_span text, int64_t *count) {
    int64_t value = 0;
    for (const char *p = text.begin; p < text.end; p++)
        if (!io_is_digit(*p) || __builtin_mul_overflow(value, 10, &value) ||
            __builtin_add_overflow(value, *p - '0', &value))
            return false;
    *count = value;
    return text.begin < text.end;
}

/* The length of the UTF-8 sequence that starts the text, or 0 if it is not valid. */
static size_t decode_character(io_span text, uint32_t *code) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text.begin;
    *code = bytes[0];
    if (*code < 0x80)
        return 1;
    size_t length = 0;
    while (*code & (0x80U >> length))
        length++;
    if (length < 2 || length > 4 || length > io_length(text))
        return 0;
    *code &= 0x7FU >> length;
    for (size_t k = 1; k < length; k++) {
        if ((bytes[k] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (bytes[k] & 0x3FU);
    }
    bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code < smallest[length] || *code > 0x10FFFF || surrogate ? 0 : length;
}

/* Terminal controls, the characters that reorder or break a line, and the two that XML forbids. */
static bool is_control(uint32_t code) {
    return code < 0x20 || (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

bool io_copy_printable(char *out, size_t size, io_span text) {
    size_t used = 0;
    while (text.begin < text.end) {
        uint32_t code = 0;
        size_t length = decode_character(text, &code);
        io_span shown = {text.begin, text.begin + length};
        if (code == '\t' || code == '\n' || code == '\r')
            shown = io_span_of(" ");
        else if (length == 0 || is_control(code))
            shown = io_span_of("\xEF\xBF\xBD");
        if (used + io_length(shown) >= size)
            break;
        memcpy(out + used, shown.begin, io_length(shown));
        used += io_length(shown);
        text.begin += length ? length : 1;
    }
    if (size > 0)
        out[used] = '\0';
    return text.begin == text.end;
}

void io_printable(char *out, size_t size, const char *text) {
    (void)io_copy_printable(out, size, io_span_of(text));
}

io_excerpt io_quote(io_span text) {
    io_excerpt excerpt = {"\""};
    bool whole = io_copy_printable(excerpt.text + 1, sizeof excerpt.text - sizeof "\"...\"", text);
    const char *ending = whole ? "\"" : "...\"";
    memcpy(excerpt.text + strlen(excerpt.text), ending, strlen(ending) + 1);
    return excerpt;
}
