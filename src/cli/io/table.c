/* Reads the rows of delimited text, once its layout is known. */
#include <inttypes.h>
#include <stdlib.h>

#include "cli/io/layout.h"
#include "cli/io/sample.h"

typedef struct {
    const io_reader *reader;
    io_layout layout;
    io_cursor cursor;
    int64_t rows, columns;
    io_matrix *matrix; /* with room for every line that may be a row */
    double *strip;     /* the latest rows, row-major */
    double *row;       /* the one being read, in `strip` */
    bool needs_complex;
    io_cursor row_start; /* of the latest row */
    /* The decimal mark, with the first number that showed it. */
    char mark;
    io_span mark_example;
    int64_t mark_line;
    bool mark_is_certain; /* not just as in 1,234, where it may separate thousands */
} table;

#define REFUSE(t, ...) IO_REFUSE((t)->reader, (t)->cursor.line, __VA_ARGS__)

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

static io_row describe(const table *t, io_cursor row) {
    return io_describe_row(row, t->layout.delimiter, t->reader->options.is_chain, INT64_MAX);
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
    io_cell_kind kind = io_classify_cell(text, false, t->reader->options.is_chain);
    if (kind == IO_CELL_EMPTY && t->layout.delimiter == '\t')
        io_add_advice(error, "; if tabs only align the columns, pass --delimiter space");
    if (t->rows == 0 && t->layout.has_header && t->columns > 1 &&
        describe(t, t->row_start).kinds[IO_CELL_NUMBER] == 0)
        io_add_advice(error,
                      "; this line has no numbers: delete it, or pass --skip %" PRId64
                      " if it is the header",
                      t->row_start.line - 1);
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
    if (!io_parse_cell(field.text, true, t->reader->options.is_chain, &cell))
        return refuse_cell(t, column, field.text);
    if (!check_number(t, &cell.real, field.text) || !check_number(t, &cell.imaginary, field.text))
        return false;
    if (!io_is_complex(t->matrix->scalar)) {
        t->row[column] = cell.real.value;
        t->needs_complex = cell.is_complex;
        return !t->needs_complex;
    }
    t->row[2 * column] = cell.real.value;
    t->row[2 * column + 1] = cell.imaginary.value;
    return true;
}

/* The common case: plain real numbers. Returns the column at which it stopped. */
__attribute__((always_inline)) static inline int64_t scan_plain_cells(table *t, int64_t column,
                                                                      char delimiter, bool *last) {
    char known_mark = (char)(t->mark_is_certain ? t->mark : 0);
    io_cursor cursor = t->cursor;
    const char *read = cursor.at;
    bool ended = false;
    for (; !ended && column < t->columns; column++) {
        io_number number;
        io_skip_padding(&cursor, delimiter);
        cursor.at = io_scan_number(cursor.at, cursor.end, delimiter != ',', &number);
        if (!cursor.at || number.lossy || (number.mark && number.mark != known_mark) ||
            !io_end_field(&cursor, delimiter, &ended))
            break;
        t->row[column] = number.value;
        read = cursor.at;
    }
    t->cursor.at = read;
    *last = ended;
    return column;
}

/* A constant delimiter folds most of the tests away. */
__attribute__((noinline)) static int64_t read_plain_cells(table *t, int64_t column, bool *last) {
    switch (t->layout.delimiter) {
    case ',':
        return scan_plain_cells(t, column, ',', last);
    case ' ':
        return scan_plain_cells(t, column, ' ', last);
    case '\t':
        return scan_plain_cells(t, column, '\t', last);
    default:
        return scan_plain_cells(t, column, t->layout.delimiter, last);
    }
}

static bool refuse_ragged(const table *t) {
    io_cursor start = t->row_start;
    io_row row = describe(t, start);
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

static bool read_numbers(table *t, bool last) {
    int64_t column = 0;
    while (column < t->columns && !last) {
        if (t->matrix->scalar == IO_DOUBLE)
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
    return fits || refuse_ragged(t);
}

static bool read_row(table *t) {
    int64_t place = t->rows % IO_STRIP;
    t->row = t->strip + (place * t->columns << io_is_complex(t->matrix->scalar));
    t->row_start = t->cursor;
    io_field name = {0};
    if (t->layout.has_index)
        name = io_next_field(&t->cursor, t->layout.delimiter);
    if (!read_numbers(t, name.last))
        return false;
    if (t->layout.has_index) {
        t->matrix->row_names[t->rows] = io_copy_name(name);
        if (!t->matrix->row_names[t->rows])
            return REFUSE(t, "out of memory");
    }
    if (place + 1 == IO_STRIP)
        io_set_rows(t->matrix, t->rows - place, IO_STRIP, t->strip);
    t->rows++;
    return true;
}

/* "%fat,1,2" may be a comment, or a row whose name starts like one. */
static bool may_be_named_row(const table *t) {
    if (!t->layout.has_index)
        return false;
    io_cursor line = t->cursor;
    io_skip_to_line_end(&line);
    line = (io_cursor){t->cursor.at, line.at, line.line};
    io_row row = describe(t, line);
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
    if (t->layout.has_index && t->rows > 1 && t->reader->options.index == IO_DETECT &&
        io_find_word(io_span_of(t->matrix->row_names[t->rows - 1]), totals) >= 0)
        return IO_REFUSE(t->reader, t->row_start.line,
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

/* A row takes a line that is not empty, and two bytes for each number. */
static int64_t most_rows(io_cursor body, int64_t columns) {
    int64_t size = body.end - body.at;
    int64_t lines = 1;
    for (int64_t k = 1; k < size; k++)
        lines += io_is_line_end(body.at[k - 1]) > io_is_line_end(body.at[k]);
    int64_t fitting = size / (2 * columns) + 1;
    return lines < fitting ? lines : fitting;
}

/* Closes the gaps that comments left at the ends of the columns. */
static void keep_rows(io_matrix *matrix, int64_t rows) {
    size_t size = io_scalar_size(matrix->scalar);
    char *values = matrix->values;
    for (int64_t j = 1; j < matrix->columns && rows < matrix->rows; j++)
        memmove(values + (size_t)(j * rows) * size, values + (size_t)(j * matrix->rows) * size,
                (size_t)rows * size);
    matrix->rows = rows;
}

static bool read_as(table *t, io_scalar scalar, int64_t room) {
    io_matrix *matrix = t->matrix;
    if (!io_allocate(t->reader, 0, scalar, room, t->columns, matrix))
        return false;
    if (t->layout.has_index)
        matrix->row_names = calloc((size_t)room, sizeof *matrix->row_names);
    t->strip = io_allocate_strip(matrix);
    bool done = t->strip && (matrix->row_names || !t->layout.has_index)
                    ? read_rows(t) && confirm(t)
                    : IO_REFUSE(t->reader, 0, "out of memory");
    if (done) {
        io_set_rows(matrix, t->rows - t->rows % IO_STRIP, t->rows % IO_STRIP, t->strip);
        keep_rows(matrix, t->rows);
    }
    free(t->strip);
    return done && (!t->layout.has_header || copy_column_names(t, matrix));
}

bool io_parse_table(const io_reader *reader, io_cursor cursor, io_matrix *matrix) {
    table start = {.reader = reader,
                   .matrix = matrix,
                   .mark = reader->options.decimal,
                   .mark_is_certain = reader->options.decimal != 0};
    if (!io_find_layout(reader, cursor, &start.layout))
        return false;
    start.cursor = start.layout.body;
    start.columns = start.layout.width - start.layout.has_index;
    int64_t room = most_rows(start.cursor, start.columns);
    table t = start;
    bool done = read_as(&t, IO_DOUBLE, room);
    if (!t.needs_complex)
        return done;
    io_matrix_free(matrix);
    return read_as(&start, IO_DOUBLE_COMPLEX, room);
}
