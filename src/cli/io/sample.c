#include "cli/io/sample.h"

/* Where several fit, the first wins: blanks also pad other delimiters, and commas are also decimal
 * marks. */
static const char delimiters[] = "\t;,| ";

io_row io_describe_row(io_cursor cursor, char delimiter, bool shares, int64_t limit) {
    io_row row = {.start = cursor, .second_integer = -1, .consecutive = true};
    io_field field = {0};
    for (int64_t k = 0; !field.last && k < limit; k++) {
        field = io_next_field(&cursor, delimiter);
        io_cell_kind kind = io_classify_cell(field.text, delimiter != ',', shares);
        int64_t integer = -1;
        row.integers += io_parse_count(field.text, &integer);
        if (k == 0) {
            row.first = field;
            row.first_kind = kind;
            row.first_integer = integer;
        } else if (k == 1) {
            row.second_integer = integer;
        }
        row.padded = kind == IO_CELL_EMPTY;
        if (kind == IO_CELL_EMPTY)
            continue;
        row.kinds[IO_CELL_EMPTY] += k - row.width;
        row.kinds[kind]++;
        row.width = k + 1;
        row.quoted += field.quoted;
        if (k > 0 && (integer < 0 || integer - (k - 1) != row.second_integer))
            row.consecutive = false;
    }
    if (field.last)
        io_next_line(&cursor);
    row.after = cursor;
    return row;
}

bool io_is_numeric_row(const io_row *row) {
    int64_t others = row->kinds[IO_CELL_TEXT] + row->kinds[IO_CELL_DAMAGED];
    bool named = row->first_kind == IO_CELL_TEXT || row->first_kind == IO_CELL_DAMAGED;
    return row->kinds[IO_CELL_NUMBER] > 0 && others == named;
}

/* Whether the text is numbers that another delimiter would have split. */
static bool holds_numbers(io_span text) {
    io_number number;
    while (text.begin && text.begin < text.end)
        text.begin = *text.begin && strchr(delimiters, *text.begin)
                         ? text.begin + 1
                         : io_scan_number(text.begin, text.end, false, &number);
    return text.begin != NULL;
}

/* Rows of numbers count most. Rows that merely split still choose the delimiter for a message. */
static int score(io_cursor cursor, char delimiter, bool shares) {
    enum { FIELDS = 16, BYTES = 1 << 16 };
    if (cursor.end - cursor.at > BYTES)
        cursor.end = cursor.at + BYTES;
    int total = 0;
    for (int k = 0; k < IO_SAMPLE_ROWS && io_find_row(&cursor); k++) {
        io_row row = io_describe_row(cursor, delimiter, shares, FIELDS);
        bool was_split = !row.first.last;
        bool stuck = row.first_kind == IO_CELL_DAMAGED && holds_numbers(row.first.text);
        if (was_split && !stuck)
            total += io_is_numeric_row(&row) ? IO_SAMPLE_ROWS + 1 : 1;
        bool finished = row.after.line > cursor.line && io_is_line_end(row.after.at[-1]);
        cursor = row.after;
        if (!finished)
            io_next_line(&cursor);
    }
    return total;
}

static char detect_delimiter(const io_read_options *options, io_cursor cursor) {
    char best = ' ';
    int best_score = 0;
    for (const char *candidate = delimiters; *candidate; candidate++) {
        int points =
            *candidate == options->decimal ? 0 : score(cursor, *candidate, options->is_chain);
        if (points > best_score) {
            best = *candidate;
            best_score = points;
        }
    }
    return best;
}

void io_take_sample(const io_read_options *options, io_cursor cursor, io_sample *sample) {
    sample->delimiter = options->delimiter;
    enum { SEP = sizeof "sep=" - 1 }; /* Excel's way to name the delimiter */
    if (io_starts_with(io_rest(&cursor), "sep=") && cursor.end - cursor.at > SEP &&
        cursor.at[SEP] && strchr(delimiters, cursor.at[SEP])) {
        if (!sample->delimiter)
            sample->delimiter = cursor.at[SEP];
        io_next_line(&cursor);
    }
    sample->start = cursor;
    (void)io_find_row(&cursor);
    if (!sample->delimiter)
        sample->delimiter = detect_delimiter(options, cursor);
    /* A few long rows tell as much as many short ones. */
    enum { ENOUGH_ROWS = 3, ENOUGH_BYTES = 1 << 15 };
    const char *begin = cursor.at;
    int numeric = 0;
    for (sample->count = 0; sample->count < IO_SAMPLE_ROWS && io_find_row(&cursor);) {
        io_row *row = &sample->rows[sample->count++];
        *row = io_describe_row(cursor, sample->delimiter, options->is_chain, INT64_MAX);
        cursor = row->after;
        numeric += io_is_numeric_row(row);
        if (numeric >= ENOUGH_ROWS && cursor.at - begin > ENOUGH_BYTES)
            break;
    }
}
