#include "cli/io/cell.h"

#include <math.h>

static bool is_imaginary_unit(const char *at, const char *end) {
    return end - at == 1 && (*at == 'i' || *at == 'j');
}

static bool parse_complex(io_span text, bool comma, io_cell *cell) {
    if (io_length(text) > 2 && *text.begin == '(' && text.end[-1] == ')')
        text = (io_span){text.begin + 1, text.end - 1};
    const char *at = io_scan_number(text.begin, text.end, comma, &cell->real);
    if (!at || at == text.end)
        return false;
    if (is_imaginary_unit(at, text.end)) {
        cell->imaginary = cell->real;
        cell->real = (io_number){0};
        return true;
    }
    if (*at != '+' && *at != '-')
        return false;
    if (io_starts_with((io_span){at, text.end}, "+-")) /* older NumPy */
        at++;
    at = io_scan_number(at, text.end, comma, &cell->imaginary);
    return at && is_imaginary_unit(at, text.end);
}

static bool parse_share(io_span text, bool comma, io_number *share) {
    static const char *const percent_signs[] = {"%", " %", "\xC2\xA0%", "\xE2\x80\xAF%", NULL};
    const char *at = io_scan_number(text.begin, text.end, comma, share);
    if (!at || at == text.end)
        return false;
    int64_t whole = 100;
    if (*at == '/' ? !io_parse_count((io_span){at + 1, text.end}, &whole) || whole == 0
                   : io_find_word((io_span){at, text.end}, percent_signs) < 0)
        return false;
    const double part = share->value;
    share->value = part / (double)whole;
    share->lossy |= share->value == 0 && part != 0;
    return true;
}

bool io_parse_cell(io_span text, bool comma, bool shares, io_cell *cell) {
    *cell = (io_cell){0};
    if (io_scan_number(text.begin, text.end, comma, &cell->real) == text.end ||
        (shares && parse_share(text, comma, &cell->real)))
        return true;
    static const char *const booleans[] = {"false", "true", NULL};
    int truth = io_find_word(text, booleans);
    if (truth >= 0) {
        cell->real = (io_number){.value = truth};
        return true;
    }
    cell->is_complex = true;
    return parse_complex(text, comma, cell);
}

bool io_is_spreadsheet_error(io_span text) {
    static const char *const errors[] = {"#N/A",   "#DIV/0!", "#VALUE!", "#REF!",   "#NUM!",
                                         "#NAME?", "#NULL!",  "#SPILL!", "#ERROR!", "#CALC!"};
    for (size_t k = 0; k < sizeof errors / sizeof *errors; k++)
        if (io_starts_with(text, errors[k]))
            return true;
    return false;
}

static bool is_not_finite(io_span text) {
    static const char *const words[] = {"nan", "nan(ind)", "inf", "infinity", "∞", NULL};
    if (io_starts_with(text, "-") || io_starts_with(text, "+"))
        text.begin++;
    return io_find_word(text, words) >= 0;
}

static bool is_missing(io_span text) {
    static const char *const words[] = {"n/a", "<NA>", "null", "none", "-", "?", ".", NULL};
    /* R's NA is in capitals; Na is sodium. */
    return (io_length(text) == 2 && memcmp(text.begin, "NA", 2) == 0) ||
           io_find_word(text, words) >= 0 || io_is_spreadsheet_error(text);
}

/* Dates and times name rows: 2024-05, 2024Q1, 12:30, 1/5/2024, 01.05.2024. */
static bool is_date(io_span text) {
    const char *p = text.begin;
    while (p < text.end && io_is_digit(*p))
        p++;
    if (p == text.begin || text.end - p < 2 || !io_is_digit(p[1]))
        return false;
    if (*p == ':' || (p - text.begin == 4 && (*p == '-' || *p == 'Q')))
        return true;
    const char *second = memchr(p + 1, *p, (size_t)(text.end - p - 1));
    return (*p == '-' || *p == '/' || *p == '.') && second && second - p <= 3;
}

/* How R prints the rows and columns of a matrix: [1,] and [,1]. */
static bool is_subscript(io_span text) {
    return io_length(text) > 3 && *text.begin == '[' && text.end[-1] == ']' &&
           (text.begin[1] == ',' || text.end[-2] == ',');
}

static bool is_damaged_number(io_span text) {
    if (is_date(text) || is_subscript(text))
        return false;
    static const char *const prefixes[] = {"-", "+",  "−", "–", ".", "(", "[", "<", ">",       "~",
                                           "'", "\"", "=", "$", "€", "£", "¥", " ", "\xC2\xA0"};
    size_t k = 0;
    while (k < sizeof prefixes / sizeof *prefixes)
        if (io_starts_with(text, prefixes[k])) {
            text.begin += strlen(prefixes[k]);
            k = 0;
        } else {
            k++;
        }
    bool full_width_digit = io_length(text) >= 3 && io_starts_with(text, "\xEF\xBC") &&
                            ((unsigned char)text.begin[2] & 0xF0) == 0x90;
    return full_width_digit || (text.begin < text.end && io_is_digit(*text.begin));
}

io_cell_kind io_classify_cell(io_span text, bool comma, bool shares) {
    io_cell cell;
    if (text.begin == text.end)
        return IO_CELL_EMPTY;
    if (io_parse_cell(text, comma, shares, &cell))
        return IO_CELL_NUMBER;
    if (is_not_finite(text) || is_missing(text))
        return IO_CELL_MISSING;
    return is_damaged_number(text) ? IO_CELL_DAMAGED : IO_CELL_TEXT;
}

static bool has_digit_groups(io_span text) {
    static const char *const separators[] = {",", ".", " ", "'", "\xC2\xA0", "\xE2\x80\xAF"};
    while (text.begin < text.end && (io_is_digit(*text.begin) || *text.begin == '-'))
        text.begin++;
    for (size_t k = 0; k < sizeof separators / sizeof *separators; k++) {
        size_t length = strlen(separators[k]);
        int64_t group = 0;
        if (io_starts_with(text, separators[k]) && io_length(text) >= length + 3 &&
            io_parse_count((io_span){text.begin + length, text.begin + length + 3}, &group)) {
            const char *after = text.begin + length + 3;
            return after == text.end || (*after && strchr(",.'\xC2\xE2", *after)) ||
                   (*after == ' ' && text.end - after > 1 && io_is_digit(after[1]));
        }
    }
    return false;
}

static const char *damage(io_span text) {
    if (has_digit_groups(text))
        return "; save the numbers without thousands separators";
    if (io_classify_cell(text, true, false) == IO_CELL_NUMBER &&
        memchr(text.begin, ',', io_length(text)))
        return "; a decimal comma is not expected here";
    if (parse_share(text, true, &(io_number){0}))
        return "; write a percentage or a fraction as a decimal number";
    if (*text.begin == '(' || text.end[-1] == '-')
        return "; write a negative number with a minus sign in front";
    for (const char *p = text.begin; p < text.end; p++)
        if (*p & 0x80)
            return "; it holds a character outside ASCII, such as a no-break space or a symbol";
    return "; remove units and other text from it";
}

void io_explain_cell(const io_reader *reader, int64_t line, const char *place, io_span text) {
    io_excerpt shown = io_quote(text);
    if (text.begin == text.end)
        io_set_error(reader->error, reader->name, line, "%s is empty", place);
    else if (is_not_finite(text))
        io_set_error(reader->error, reader->name, line,
                     "%s is %s; every entry must be finite, not NaN or Inf", place, shown.text);
    else if (is_missing(text))
        io_set_error(reader->error, reader->name, line, "%s is %s, a missing value", place,
                     shown.text);
    else
        io_set_error(reader->error, reader->name, line, "%s is %s, which is not a number%s", place,
                     shown.text, is_damaged_number(text) ? damage(text) : "");
}

bool io_accept_lossy(const io_reader *reader, int64_t line, io_span text, double value) {
    if (value == 0 || isinf(value))
        return IO_REFUSE(reader, line, "%s is too %s for a double; scale the matrix",
                         io_quote(text).text, value == 0 ? "small" : "large");
    return reader->options.round_integers ||
           IO_REFUSE(reader, line, "%s is so large an integer that " IO_ROUNDING_ADVICE,
                     io_quote(text).text);
}
