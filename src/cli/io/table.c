/* Reads the rows of delimited text, once its layout is known. */
#include <inttypes.h>
#include <stdlib.h>

#include "layout.h"
#include "sample.h"

typedef struct {
    const io_reader *reader;
    io_layout layout;
    io_cursor cursor;
    int64_t rows, columns, capacity;
    int parts;      /* 2 from the first complex entry on */
    double *values; /* row-major */
    char **names;
    int64_t last_line;
    /* The decimal mark, with the first number that showed it. */
    char mark;
    io_span mark_example;
    int64_t mark_line;
    bool mark_is_certain; /* not just as in 1,234, where it may separate thousands */
} table;

#define REFUSE(t, ...) IO_REFUSE((t)->reader, (t)->cursor.line, __VA_ARGS__)

static bool resize(table *t, int64_t capacity, int parts) {
    uint64_t row_size = (uint64_t)t->columns * (uint64_t)parts * sizeof(double);
    /* The rows are held twice while they are transposed. */
    uint64_t most = t->reader->memory_limit / 2 / row_size;
    if ((uint64_t)capacity > most)
        capacity = (int64_t)most;
    if (capacity <= t->rows)
        return REFUSE(t, "the table outgrows %.4g GB, half of the memory that this process may use",
                      (double)t->reader->memory_limit / 2e9);
    double *values = realloc(t->values, (size_t)capacity * row_size);
    if (!values)
        return REFUSE(t, "out of memory");
    t->values = values;
    if (t->layout.has_index) {
        char **names = realloc((void *)t->names, (size_t)capacity * sizeof *names);
        if (!names)
            return REFUSE(t, "out of memory");
        t->names = names;
    }
    t->capacity = capacity;
    t->parts = parts;
    return true;
}

static bool make_complex(table *t, int64_t filled) {
    if (!resize(t, t->capacity, 2))
        return false;
    for (int64_t k = filled - 1; k >= 0; k--) {
        t->values[2 * k] = t->values[k];
        t->values[2 * k + 1] = 0;
    }
    return true;
}

/* One to three digits that do not start with 0, the mark, and three more. */
static bool may_be_thousands(io_span text) {
    while (text.begin < text.end && (*text.begin == '-' || *text.begin == '+'))
        text.begin++;
    int64_t part = 0;
    return io_length(text) >= 5 && io_length(text) <= 7 && *text.begin != '0' &&
           io_parse_count((io_span){text.begin, text.end - 4}, &part) &&
           io_parse_count((io_span){text.end - 3, text.end}, &part);
}

static const char *mark_name(char mark) {
    return mark == ',' ? "comma" : "point";
}

static bool note_mark(table *t, char mark, io_span text) {
    if (!t->mark) {
        t->mark = mark;
        t->mark_example = text;
        t->mark_line = t->cursor.line;
    }
    if (mark == t->mark) {
        /* Semicolons go with decimal commas, and the other delimiters with points. */
        t->mark_is_certain |=
            (mark == ',') == (t->layout.delimiter == ';') || !may_be_thousands(text);
        return true;
    }
    if (!t->mark_line)
        return REFUSE(t, "%s has a %s, but --decimal says %s; thousands separators are not read",
                      io_quote(text).text, mark_name(mark), mark_name(t->mark));
    return REFUSE(t,
                  "%s has a %s, but %s on line %" PRId64 " has a %s; save the numbers with one "
                  "decimal mark and without thousands separators",
                  io_quote(text).text, mark_name(mark), io_quote(t->mark_example).text,
                  t->mark_line, mark_name(t->mark));
}

static bool check_number(table *t, const io_number *number, io_span text) {
    return (!number->mark || note_mark(t, number->mark, text)) &&
           (!number->lossy || io_accept_lossy(t->reader, t->cursor.line, text, number->value));
}

static bool refuse_cell(const table *t, int64_t column, io_span text) {
    char place[128];
    int length = snprintf(place, sizeof place, "column %" PRId64, column + 1 + t->layout.has_index);
    if (t->layout.has_header) {
        io_cursor names = t->layout.names;
        io_field name = {0};
        for (int64_t j = 0; j <= column; j++)
            name = io_next_field(&names, t->layout.delimiter);
        (void)snprintf(place + length, sizeof place - (size_t)length, " (%s)",
                       io_quote(name.text).text);
    }
    io_explain_cell(t->reader, t->cursor.line, place, text);
    io_error *error = t->reader->error;
    io_cell_kind kind = io_classify_cell(text, false);
    if (kind == IO_CELL_EMPTY && t->layout.delimiter == '\t')
        io_add_advice(error, "; if tabs only align the columns, pass --delimiter space");
    if (kind != IO_CELL_TEXT && kind != IO_CELL_DAMAGED)
        return false;
    if (column == 0 && !t->layout.has_index && t->columns > 1)
        io_add_advice(error, "; if this column holds row names, pass --index yes");
    if (t->rows == 0 && !t->layout.has_header)
        io_add_advice(
            error, "; if this line is a header, pass --header yes, or if a title, --skip %" PRId64,
            t->cursor.line);
    return false;
}

/* Any cell: quoted, complex, Boolean or wrong. */
static bool read_cell(table *t, int64_t column, bool *last) {
    io_field field = io_next_field(&t->cursor, t->layout.delimiter);
    *last = field.last;
    io_cell cell;
    if (!io_parse_cell(field.text, true, &cell))
        return refuse_cell(t, column, field.text);
    int64_t position = t->rows * t->columns + column;
    if (!check_number(t, &cell.real, field.text) || !check_number(t, &cell.imaginary, field.text) ||
        (cell.is_complex && t->parts == 1 && !make_complex(t, position)))
        return false;
    t->values[position * t->parts] = cell.real.value;
    if (t->parts == 2)
        t->values[2 * position + 1] = cell.imaginary.value;
    return true;
}

/* The common case: plain real numbers. Returns the column at which it stopped. */
static int64_t read_plain_cells(table *t, int64_t column, bool *last) {
    char delimiter = t->layout.delimiter;
    char known_mark = (char)(t->mark_is_certain ? t->mark : 0);
    double *row = t->values + t->rows * t->columns;
    io_cursor cursor = t->cursor;
    for (bool ended = false; !ended && column < t->columns; column++) {
        io_number number;
        io_skip_padding(&cursor, delimiter);
        cursor.at = io_scan_number(cursor.at, cursor.end, delimiter != ',', &number);
        if (!cursor.at || number.lossy || (number.mark && number.mark != known_mark) ||
            !io_end_field(&cursor, delimiter, &ended))
            break;
        row[column] = number.value;
        t->cursor.at = cursor.at;
        *last = ended;
    }
    return column;
}

static bool refuse_ragged(const table *t, io_cursor start) {
    io_row row = io_describe_row(start, t->layout.delimiter, INT64_MAX);
    io_set_error(t->reader->error, t->reader->name, start.line,
                 "this row has %" PRId64 " field%s, but the others have %" PRId64, row.width,
                 row.width == 1 ? "" : "s", t->layout.width);
    if (row.width < t->layout.width && t->cursor.at == t->cursor.end)
        io_add_advice(t->reader->error, "; the file may be truncated");
    else if (t->rows == 0 && !t->layout.has_header)
        io_add_advice(t->reader->error, "; if it is not part of the matrix, pass --skip %" PRId64,
                      start.line);
    return false;
}

static bool read_numbers(table *t, io_cursor start, bool last) {
    int64_t column = 0;
    while (column < t->columns && !last) {
        if (t->parts == 1)
            column = read_plain_cells(t, column, &last);
        if (column < t->columns && !last && !read_cell(t, column++, &last))
            return false;
    }
    bool fits = column == t->columns;
    while (fits && !last) { /* delimiters may trail */
        io_field extra = io_next_field(&t->cursor, t->layout.delimiter);
        fits = extra.text.begin == extra.text.end;
        last = extra.last;
    }
    return fits || refuse_ragged(t, start);
}

static bool read_row(table *t) {
    if (t->rows == t->capacity && !resize(t, 2 * t->capacity + 1, t->parts))
        return false;
    io_cursor start = t->cursor;
    io_field name = {0};
    if (t->layout.has_index)
        name = io_next_field(&t->cursor, t->layout.delimiter);
    if (!read_numbers(t, start, name.last))
        return false;
    if (t->layout.has_index) {
        t->names[t->rows] = io_copy_name(name);
        if (!t->names[t->rows])
            return REFUSE(t, "out of memory");
    }
    t->rows++;
    t->last_line = start.line;
    return true;
}

/* "%fat,1,2" may be a comment, or a row whose name starts like one. */
static bool may_be_named_row(const table *t) {
    if (!t->layout.has_index)
        return false;
    io_cursor line = t->cursor;
    io_skip_to_line_end(&line);
    line = (io_cursor){t->cursor.at, line.at, line.line};
    io_row row = io_describe_row(line, t->layout.delimiter, INT64_MAX);
    return row.width == t->layout.width && io_is_numeric_row(&row);
}

static bool read_rows(table *t) {
    for (; t->cursor.at < t->cursor.end; io_next_line(&t->cursor)) {
        if (io_is_empty_line(t->cursor))
            continue;
        if (io_is_comment(t->cursor)) {
            if (!may_be_named_row(t))
                continue;
            if (t->reader->options.index != IO_YES)
                return REFUSE(t, "this line is a comment, or a row whose name starts like one; "
                                 "pass --index yes to read it as a row, or delete it");
        }
        if (!read_row(t))
            return false;
    }
    return true;
}

static bool confirm(const table *t) {
    static const char *const totals[] = {"total", "totals", "grand total", "sum", NULL};
    if (t->mark && !t->mark_is_certain)
        return IO_REFUSE(t->reader, t->mark_line,
                         "the %s in %s is a decimal mark or a thousands separator; pass --decimal "
                         "%s, or save the numbers without thousands separators",
                         mark_name(t->mark), io_quote(t->mark_example).text, mark_name(t->mark));
    if (t->names && t->rows > 1 && t->reader->options.index == IO_DETECT &&
        io_find_word(io_span_of(t->names[t->rows - 1]), totals) >= 0)
        return IO_REFUSE(t->reader, t->last_line,
                         "the last row looks like a row of totals; delete it, or pass --index yes "
                         "to keep it in the matrix");
    return io_confirm_layout(t->reader, &t->layout, t->rows);
}

static bool copy_column_names(const table *t, io_matrix *matrix) {
    matrix->column_names = calloc((size_t)t->columns, sizeof *matrix->column_names);
    bool copied = matrix->column_names != NULL;
    io_cursor cursor = t->layout.names;
    for (int64_t j = 0; copied && j < t->columns; j++) {
        matrix->column_names[j] = io_copy_name(io_next_field(&cursor, t->layout.delimiter));
        copied = matrix->column_names[j] != NULL;
    }
    return copied || IO_REFUSE(t->reader, 0, "out of memory");
}

bool io_parse_table(const io_reader *reader, io_cursor cursor, io_matrix *matrix) {
    table t = {.reader = reader,
               .parts = 1,
               .mark = reader->options.decimal,
               .mark_is_certain = reader->options.decimal != 0};
    if (!io_find_layout(reader, cursor, &t.layout))
        return false;
    t.cursor = t.layout.body;
    t.columns = t.layout.width - t.layout.has_index;
    bool done = read_rows(&t) && confirm(&t) &&
                io_allocate(reader, 0, t.parts == 2 ? IO_DOUBLE_COMPLEX : IO_DOUBLE, t.rows,
                            t.columns, matrix);
    if (done)
        io_set_rows(matrix, 0, t.rows, t.values);
    free(t.values);
    /* Also after a failure, so that the names are freed with the matrix. */
    matrix->rows = t.rows;
    matrix->row_names = t.names;
    return done && (!t.layout.has_header || copy_column_names(&t, matrix));
}
