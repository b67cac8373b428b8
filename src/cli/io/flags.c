#include "cli/io/reader.h"

enum { HEADER, INDEX, DELIMITER, DECIMAL, SKIP, INTEGERS };

const char *const io_read_flags[] = {"header", "index",    "delimiter", "decimal",
                                     "skip",   "integers", NULL};

const char io_read_flags_help[] =
    "  --header yes|no         the first row of a table holds column names\n"
    "  --index yes|no          the first column of a table holds row names\n"
    "  --delimiter NAME        comma, semicolon, tab, space or pipe\n"
    "  --decimal point|comma   the decimal mark of a table\n"
    "  --skip LINES            ignore this many lines at the top of a text file\n"
    "  --integers exact|round  refuse (default) or round integers that a double cannot hold\n";

static bool parse_choice(io_span value, io_choice *choice) {
    *choice = io_equals(value, "yes") ? IO_YES : IO_NO;
    return io_equals(value, "yes") || io_equals(value, "no");
}

/* One of `characters`, given as itself or by its name. */
static bool parse_character(io_span value, const char *characters, const char *const *names,
                            char *character) {
    for (int k = 0; names[k]; k++)
        if (io_equals(value, names[k]) ||
            (io_length(value) == 1 && *value.begin == characters[k])) {
            *character = characters[k];
            return true;
        }
    return false;
}

/* NULL if the value is good, otherwise what the flag takes. */
static const char *set_option(io_read_options *options, int flag, io_span value) {
    static const char *const delimiters[] = {"comma", "semicolon", "tab", "space", "pipe", NULL};
    static const char *const marks[] = {"point", "comma", NULL};
    switch (flag) {
    case HEADER:
    case INDEX:
        return parse_choice(value, flag == HEADER ? &options->header : &options->index)
                   ? NULL
                   : "yes or no";
    case DELIMITER:
        return parse_character(value, ",;\t |", delimiters, &options->delimiter)
                   ? NULL
                   : "comma, semicolon, tab, space or pipe";
    case DECIMAL:
        return parse_character(value, ".,", marks, &options->decimal) ? NULL : "point or comma";
    case SKIP:
        return io_parse_count(value, &options->skip) ? NULL : "a number of lines";
    default:
        options->round_integers = io_equals(value, "round");
        return options->round_integers || io_equals(value, "exact") ? NULL : "exact or round";
    }
}

bool io_parse_read_flag(io_read_options *options, const char *name, const char *value,
                        io_error *error) {
    int flag = io_find_word(io_span_of(name), io_read_flags);
    if (flag < 0)
        return IO_FAIL(error, NULL, "unknown flag --%s", name);
    const char *expected = set_option(options, flag, io_span_of(value));
    return !expected || IO_FAIL(error, NULL, "--%s takes %s, not %s", name, expected,
                                io_quote(io_span_of(value)).text);
}
