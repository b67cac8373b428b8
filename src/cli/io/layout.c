#include "cli/io/layout.h"

#include <inttypes.h>

#include "cli/io/sample.h"

typedef struct {
    const io_reader *reader;
    io_sample sample;
    int64_t width;
    int body;             /* the first row of numbers in the sample */
    const io_row *header; /* or NULL */
} survey;

static bool ask_header(const io_reader *reader, int64_t line, const char *reason) {
    return IO_REFUSE(reader, line,
                     "this row %s; pass --header yes if it holds column names, or --header no if "
                     "it belongs to the matrix",
                     reason);
}

static bool ask_index(const io_reader *reader, int64_t line, const char *reason) {
    return IO_REFUSE(reader, line,
                     "%s; pass --index yes if the first column holds row names, or --index no if "
                     "it belongs to the matrix",
                     reason);
}

/* ---- Title and header ---------------------------------------------------------------------- */

/* The width that most rows of numbers have; the larger one in a tie. */
static int64_t usual_width(const io_sample *sample) {
    int64_t best = 0;
    int best_votes = 0;
    for (int k = 0; k < sample->count; k++) {
        int64_t width = sample->rows[k].width;
        int votes = 0;
        for (const io_row *row = sample->rows; row < sample->rows + sample->count; row++)
            if (row->width == width)
                votes += io_is_numeric_row(row) ? IO_SAMPLE_ROWS : row->kinds[IO_CELL_NUMBER] > 0;
        if (votes > best_votes || (votes == best_votes && width > best)) {
            best = width;
            best_votes = votes;
        }
    }
    return best;
}

static bool is_words(const io_row *row) {
    /* A first word may be the name of a row whose numbers are all flawed, so it does not count. */
    int64_t texts = row->kinds[IO_CELL_TEXT];
    int64_t flawed = row->kinds[IO_CELL_MISSING] + row->kinds[IO_CELL_DAMAGED];
    return row->kinds[IO_CELL_NUMBER] == 0 && texts > 0 &&
           texts - (row->first_kind == IO_CELL_TEXT) >= flawed;
}

static bool is_phrase(const io_row *row) {
    return memchr(row->first.text.begin, ' ', io_length(row->first.text)) != NULL;
}

/* "Results of run 3": it has numbers, but is no row of the matrix with a flaw. */
static bool is_caption(const io_row *row, int64_t width) {
    int64_t numbers = row->kinds[IO_CELL_NUMBER];
    return row->first_kind == IO_CELL_TEXT && row->width != width && numbers < width &&
           row->kinds[IO_CELL_TEXT] >= numbers;
}

static void skip_title(survey *s) {
    const io_row *rows = s->sample.rows;
    int count = s->sample.count;
    while (s->body < count && (is_words(&rows[s->body]) || is_caption(&rows[s->body], s->width)))
        s->body++;
    /* Among named rows, a name and a few numbers are a row that was cut short. */
    if (s->body < count && rows[s->body].first_kind == IO_CELL_TEXT)
        while (s->body > 0 && io_is_numeric_row(&rows[s->body - 1]))
            s->body--;
}

static bool touches_body(const survey *s, const io_row *row) {
    return row->after.line == s->sample.rows[s->body].start.line;
}

/* R and pandas may leave out the name above the row names. */
static bool fits_as_header(const survey *s, const io_row *row) {
    if (row->width == s->width && s->sample.delimiter != ' ' && s->width > 1)
        return true;
    bool is_last = row == &s->sample.rows[s->body - 1];
    return (row->width == s->width || (row->width == s->width - 1 && !row->padded)) && is_last &&
           touches_body(s, row);
}

/* Of several rows of names, the first without gaps: groups stand above it, and units below. */
static const io_row *choose_header(const survey *s) {
    const io_row *header = NULL;
    int top = s->body > 0 ? s->body - 1 : 0; /* of the last block of lines without a gap */
    while (top > 0 && s->sample.rows[top - 1].after.line == s->sample.rows[top].start.line)
        top--;
    for (const io_row *row = s->sample.rows + top; row < s->sample.rows + s->body; row++) {
        if (!fits_as_header(s, row) || (header && row->width < s->width))
            continue;
        header = row;
        if (row->kinds[IO_CELL_EMPTY] == (row->first_kind == IO_CELL_EMPTY))
            break;
    }
    return header;
}

/* Whether a first row of numbers is a header after all: an answer, or a reason to doubt. */
static bool numbers_are_names(const survey *s, const char **doubt) {
    const io_row *row = &s->sample.rows[s->body];
    if (s->body + 1 >= s->sample.count)
        return false;
    const io_row *next = row + 1;
    if (row->quoted >= row->width && next->quoted <= 1 && next->quoted < next->width)
        return true;
    bool counts = row->consecutive && row->width > 1 && row->second_integer <= 1;
    bool years = row->consecutive && row->second_integer >= 1900 && row->second_integer <= 2100 &&
                 row->width > 2;
    if (row->first_kind == IO_CELL_EMPTY && next->first_kind != IO_CELL_EMPTY) {
        if (next->first_kind == IO_CELL_TEXT || (counts && row->second_integer == 0))
            return true;
        *doubt = "starts with an empty cell";
    } else if (years || (counts && row->first_kind == IO_CELL_TEXT && row->width > 3)) {
        *doubt = "counts upwards, as names of columns may";
    } else if (row->first_integer == 0 && counts && row->second_integer == 1 &&
               row->width == s->width - 1) {
        return next->first_integer == 0 || next->first_kind == IO_CELL_TEXT; /* a printed frame */
    }
    return false;
}

static bool find_header(survey *s) {
    io_choice choice = s->reader->options.header;
    if (choice == IO_NO)
        return true;
    s->header = choose_header(s);
    if (s->header && s->header->width == s->width) {
        /* Below the header, a line with a name is a row, even if it has no numbers. */
        const io_row *rows = s->sample.rows;
        while (&rows[s->body - 1] > s->header && rows[s->body].first_kind == IO_CELL_TEXT &&
               rows[s->body - 1].first_kind == IO_CELL_TEXT)
            s->body--;
        return true;
    }
    const io_row *first = &s->sample.rows[s->body];
    const char *doubt = NULL;
    if (choice == IO_YES ? !s->header : numbers_are_names(s, &doubt)) {
        s->header = first;
        s->body++;
        return true;
    }
    if (doubt && !s->header)
        return ask_header(s->reader, first->start.line, doubt);
    return true;
}

/* A header must not be wider than the rows, nor an explicit one much narrower. */
static bool check_header_width(const survey *s) {
    const io_row *above = s->header;
    if (!above && s->body > 0 && s->sample.delimiter != ' ' &&
        s->reader->options.header == IO_DETECT && touches_body(s, &s->sample.rows[s->body - 1]))
        above = &s->sample.rows[s->body - 1];
    if (!above || (above->width <= s->width && (!s->header || above->width >= s->width - 1)))
        return true;
    return IO_REFUSE(s->reader, above->start.line,
                     "this header has %" PRId64 " names, but the rows have %" PRId64
                     " values; if it is a title, pass --skip %" PRId64,
                     above->width, s->width, above->start.line);
}

/* ---- Row names ----------------------------------------------------------------------------- */

typedef struct {
    bool words;    /* some are text, and none is a number */
    bool quoted;   /* all are quoted, unlike the numbers beside them */
    bool distinct; /* all are integers, and no two are equal */
    bool counts;   /* 0, 1, 2, ... or 1, 2, 3, ... */
} first_column;

static first_column describe_first_column(const survey *s) {
    const io_row *top = &s->sample.rows[s->body];
    bool has_text = false;
    first_column column = {true, true, true, top->first_integer == 0 || top->first_integer == 1};
    for (const io_row *row = top; row < s->sample.rows + s->sample.count; row++) {
        has_text |= row->first_kind == IO_CELL_TEXT;
        column.words &= row->first_kind != IO_CELL_NUMBER;
        column.quoted &= row->first.quoted && row->quoted == 1;
        column.counts = column.counts && row->first_integer == top->first_integer + (row - top);
        column.distinct &= row->first_integer >= 0;
        for (const io_row *other = top; other < row; other++)
            column.distinct &= other->first_integer != row->first_integer;
    }
    column.words &= has_text;
    return column;
}

/* Below a line with one name too few, which is either a header or a title. */
static bool find_index_below_short_header(survey *s, first_column column, bool *has_index) {
    const io_read_options *options = &s->reader->options;
    int64_t line = s->header->start.line;
    if (s->sample.delimiter == ',' && s->width == 2 && !options->delimiter && !options->decimal &&
        s->sample.rows[s->body].second_integer >= 0 && !is_phrase(s->header))
        return IO_REFUSE(
            s->reader, line,
            "one name stands above pairs of integers; pass --decimal comma if they are "
            "one column with decimal commas, or --delimiter comma if they are two");
    bool is_plainly_header = options->header == IO_YES || s->header->integers == s->header->width ||
                             (s->width > 2 && s->header->quoted == s->header->width);
    *has_index = is_plainly_header && (column.distinct || options->header == IO_YES);
    if (*has_index || !column.distinct ||
        (s->width == 2 && (options->delimiter || is_phrase(s->header))))
        return true;
    return ask_index(s->reader, line,
                     "this line is a title, or a header with one name fewer than the rows have "
                     "values");
}

static bool find_index(survey *s, io_layout *layout) {
    static const char *const index_names[] = {"id",   "index", "idx", "row", "rowid", "row.names",
                                              "name", "label", "no.", "nr",  NULL};
    io_choice choice = s->reader->options.index;
    layout->has_index = choice == IO_YES;
    if (choice != IO_DETECT || s->width < 2)
        return true;
    const io_row *header = s->header;
    first_column column = describe_first_column(s);
    layout->has_index = column.words || column.quoted ||
                        (header && (header->first_kind == IO_CELL_EMPTY ||
                                    io_equals(header->first.text, "Unnamed: 0")));
    if (layout->has_index)
        return true;
    if (header && header->width < s->width)
        return find_index_below_short_header(s, column, &layout->has_index);
    if (header && column.distinct && io_find_word(header->first.text, index_names) >= 0)
        return ask_index(s->reader, header->start.line, "the first column is named like an index");
    layout->first_column_counts =
        column.counts &&
        (header || (s->sample.delimiter != ' ' && s->sample.rows[s->body].first_integer == 0));
    return true;
}

/* ---- The whole ----------------------------------------------------------------------------- */

/* numpy.savetxt writes its header as a comment. Only single words are taken for names. */
static bool find_commented_header(const survey *s, io_cursor *names) {
    io_cursor line = s->sample.start;
    int64_t wanted = s->sample.rows[0].start.line - 1;
    if (s->body > 0 || s->sample.delimiter == ' ' || line.line > wanted)
        return false;
    while (line.line < wanted)
        io_next_line(&line);
    if (!io_is_comment(line) || *line.at != '#')
        return false;
    line.at++;
    io_row row = io_describe_row(line, s->sample.delimiter, false, INT64_MAX);
    *names = line;
    return row.width == s->width && row.kinds[IO_CELL_TEXT] == s->width && s->width > 1 &&
           !is_phrase(&row);
}

static void locate_names(const survey *s, io_layout *layout) {
    const io_row *header = s->header;
    if (header) {
        layout->has_header = header->width == s->width || layout->has_index;
        layout->names = header->start;
    } else if (s->reader->options.header == IO_DETECT) {
        layout->has_header = find_commented_header(s, &layout->names);
    }
    if (layout->has_header && layout->has_index && (!header || header->width == s->width))
        (void)io_next_field(&layout->names, layout->delimiter);
}

static bool refuse_no_numbers(const survey *s) {
    if (s->sample.count == 0)
        return IO_REFUSE(s->reader, 0, "the file holds no rows, only blank lines or comments");
    const io_row *last = &s->sample.rows[s->sample.count - 1];
    io_cursor rest = last->after;
    return IO_REFUSE(s->reader, last->start.line, "there is no row of numbers up to this line%s",
                     io_find_row(&rest) ? "; pass --skip with the number of lines above the table"
                                        : ", which is the last");
}

/* A chain is square, so a first row or column that counts, and is one too many, holds names. */
static bool settle_by_shape(const survey *s, const io_layout *layout, io_read_options *options) {
    const io_row *first = &s->sample.rows[s->body];
    const bool row_counts = !layout->has_header && options->header == IO_DETECT &&
                            (first->first_integer == 0 || first->first_integer == 1) &&
                            first->second_integer == first->first_integer + 1 && first->consecutive;
    if (!options->is_chain || !(row_counts || layout->first_column_counts))
        return false;
    int64_t rows = 0;
    for (io_cursor cursor = layout->body; io_find_row(&cursor); io_next_line(&cursor))
        rows++;
    if (row_counts && rows == layout->width + 1)
        options->header = IO_YES;
    else if (layout->first_column_counts && rows > 2 && rows == layout->width - 1)
        options->index = IO_YES;
    else
        return false;
    return true;
}

bool io_find_layout(const io_reader *reader, io_cursor cursor, io_layout *layout) {
    if (reader->options.delimiter == ',' && reader->options.decimal == ',')
        return IO_REFUSE(reader, 0, "the comma cannot be both --delimiter and --decimal");
    survey s = {.reader = reader};
    io_take_sample(&reader->options, cursor, &s.sample);
    s.width = usual_width(&s.sample);
    skip_title(&s);
    if (s.body < s.sample.count && !find_header(&s))
        return false;
    if (s.body == s.sample.count)
        return refuse_no_numbers(&s);
    const io_row *first = &s.sample.rows[s.body];
    *layout = (io_layout){.delimiter = s.sample.delimiter,
                          .width = s.width,
                          .body = s.body > 0 ? first[-1].after : s.sample.start,
                          .first_line = first->start.line};
    if (!check_header_width(&s) || !find_index(&s, layout))
        return false;
    if (s.width <= layout->has_index)
        return IO_REFUSE(reader, first->start.line, "the rows hold no numbers%s",
                         layout->has_index ? " after their names" : "");
    locate_names(&s, layout);
    layout->first_row_counts = !layout->has_header && reader->options.header == IO_DETECT &&
                               layout->delimiter != ' ' && first->first_integer == 0 &&
                               first->second_integer == 1 && first->consecutive;
    io_reader settled = *reader;
    return !settle_by_shape(&s, layout, &settled.options) ||
           io_find_layout(&settled, cursor, layout);
}

bool io_confirm_layout(const io_reader *reader, const io_layout *layout, int64_t rows) {
    if (layout->first_row_counts && rows > 1 && rows != layout->width)
        return ask_header(reader, layout->first_line,
                          "counts from 0, as pandas names columns, and the table is not square");
    if (layout->first_column_counts && rows > 2 && rows == layout->width - 1)
        return ask_index(reader, layout->first_line,
                         "the first column counts the rows, and the table is square without it");
    return true;
}
