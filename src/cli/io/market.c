/* Matrix Market: a banner, comments, a size line, and then one entry to a line. */
#include <inttypes.h>
#include <math.h>

#include "cli/io/cell.h"

typedef enum { PATTERN, INTEGER, REAL, COMPLEX } field_kind;
typedef enum { GENERAL, SYMMETRIC, SKEW, HERMITIAN } symmetry_kind;

typedef struct {
    const io_reader *reader;
    io_cursor cursor;
    bool is_vector, is_coordinate;
    field_kind field;
    symmetry_kind symmetry;
    int64_t entries;
    bool used_side[2]; /* whether entries came below and above the diagonal */
    io_matrix *matrix;
} market;

#define REFUSE(file, ...) IO_REFUSE((file)->reader, (file)->cursor.line, __VA_ARGS__)

bool io_find_market_banner(io_cursor *cursor) {
    enum { LINES = 20, BYTES = 4096 };
    io_cursor probe = *cursor;
    if (probe.end - probe.at > BYTES)
        probe.end = probe.at + BYTES;
    for (int k = 0; k < LINES; k++, io_next_line(&probe)) {
        io_skip_blanks(&probe);
        const char *start = probe.at;
        while (probe.at < probe.end && *probe.at == '%')
            probe.at++;
        if (probe.at == start)
            continue;
        io_skip_blanks(&probe);
        if (io_starts_with(io_rest(&probe), "MatrixMarket")) {
            *cursor = (io_cursor){probe.at, cursor->end, probe.line};
            return true;
        }
    }
    return false;
}

static bool read_keyword(market *file, const char *const *words, const char *expected,
                         int *choice) {
    io_span word = io_next_word(&file->cursor);
    *choice = io_find_word(word, words);
    if (word.begin == word.end)
        return REFUSE(file, "the banner ends where it should say %s", expected);
    return *choice >= 0 ||
           REFUSE(file, "the banner has %s where it should say %s", io_quote(word).text, expected);
}

static bool read_banner(market *file) {
    static const char *const objects[] = {"matrix", "vector", NULL};
    static const char *const formats[] = {"array", "coordinate", NULL};
    static const char *const fields[] = {"pattern",          "integer", "real", "complex",
                                         "unsigned-integer", "double",  NULL};
    static const field_kind kinds[] = {PATTERN, INTEGER, REAL, COMPLEX, INTEGER, REAL};
    static const char *const symmetries[] = {"general", "symmetric", "skew-symmetric", "hermitian",
                                             NULL};
    io_span first = io_next_word(&file->cursor);
    if (!io_equals(first, "MatrixMarket"))
        return REFUSE(file, "the banner starts with %s; its words are separated by plain spaces",
                      io_quote(first).text);
    int object = 0;
    int format = 0;
    int field = 0;
    int symmetry = 0;
    if (!read_keyword(file, objects, "matrix or vector", &object) ||
        !read_keyword(file, formats, "coordinate or array", &format) ||
        !read_keyword(file, fields, "real, complex, integer or pattern", &field) ||
        !read_keyword(file, symmetries, "general, symmetric, skew-symmetric or hermitian",
                      &symmetry))
        return false;
    file->is_vector = object;
    file->is_coordinate = format;
    file->field = kinds[field];
    file->symmetry = (symmetry_kind)symmetry;
    return file->is_coordinate || file->field != PATTERN ||
           REFUSE(file, "a pattern must be in coordinate format, not array");
}

/* Moves to the next line with content. At the end of the file it stays on the last such line. */
static inline bool next_record(market *file) {
    io_cursor cursor = file->cursor;
    do {
        io_next_line(&cursor);
        io_skip_blanks(&cursor);
        if (cursor.at == cursor.end)
            return false;
    } while (io_is_line_end(*cursor.at) || *cursor.at == '%' ||
             (*cursor.at == '`' && io_starts_with(io_rest(&cursor), "```")));
    file->cursor = cursor;
    return true;
}

static inline bool expect_line_end(market *file, const char *content) {
    io_skip_blanks(&file->cursor);
    return io_at_line_end(&file->cursor) || *file->cursor.at == '%' ||
           REFUSE(file, "%s follows %s; the banner does not allow for it",
                  io_quote(io_next_word(&file->cursor)).text, content);
}

static bool refuse_missing(market *file, const char *what) {
    return REFUSE(file, "%s is missing%s", what,
                  file->cursor.at == file->cursor.end ? ": the file is truncated" : "");
}

static bool read_size(market *file, const char *what, int64_t *size) {
    io_span word = io_next_word(&file->cursor);
    if (word.begin == word.end)
        return refuse_missing(file, what);
    return io_parse_count(word, size) ||
           REFUSE(file, "%s is %s, not a whole number from 0 to 2^63 - 1", what,
                  io_quote(word).text);
}

static bool read_shape(market *file, io_matrix *shape) {
    int64_t rows = 0;
    int64_t columns = 1;
    if (!next_record(file))
        return REFUSE(file, "the file is truncated: it ends before the size line");
    if (!read_size(file, "the number of rows", &rows) ||
        (!file->is_vector && !read_size(file, "the number of columns", &columns)) ||
        (file->is_coordinate && !read_size(file, "the number of entries", &file->entries)) ||
        !expect_line_end(file, "the sizes"))
        return false;
    if (file->symmetry != GENERAL && rows != columns)
        return REFUSE(file, "a matrix with symmetry must be square, not %" PRId64 " x %" PRId64,
                      rows, columns);
    *shape = (io_matrix){.scalar = file->field == COMPLEX ? IO_DOUBLE_COMPLEX : IO_DOUBLE,
                         .rows = rows,
                         .columns = columns};
    return true;
}

static inline bool ends_word(char c) {
    return io_is_blank(c) || io_is_line_end(c);
}

/* Reads a number that is a word of its own; if there is none, the cursor stays before the word. */
__attribute__((always_inline)) static inline bool scan_word(market *file, io_number *number,
                                                            io_span *word) {
    io_cursor *cursor = &file->cursor;
    io_skip_blanks(cursor);
    const char *after = io_scan_number(cursor->at, cursor->end, false, number);
    if (!after || (after < cursor->end && !ends_word(*after))) {
        io_cursor probe = *cursor;
        *word = io_next_word(&probe);
        return false;
    }
    *word = (io_span){cursor->at, after};
    cursor->at = after;
    return true;
}

/* Also takes 3.0, as programs that hold indices in doubles write it. */
static bool read_any_index(market *file, const char *what, int64_t limit, int64_t *index) {
    io_number number;
    io_span word;
    bool is_number = scan_word(file, &number, &word);
    if (is_number && number.value >= 1 && number.value <= (double)limit) {
        *index = (int64_t)number.value - 1;
        if ((double)(*index + 1) == number.value)
            return true;
    }
    if (word.begin == word.end)
        return refuse_missing(file, what);
    return REFUSE(file, "%s is %s, not a whole number from 1 to %" PRId64 "%s", what,
                  io_quote(word).text, limit,
                  is_number && number.value == 0 ? "; Matrix Market counts from 1" : "");
}

static inline bool read_index(market *file, const char *what, int64_t limit, int64_t *index) {
    io_cursor cursor = file->cursor;
    io_skip_blanks(&cursor);
    uint64_t value = 0;
    const char *after = io_scan_digits(cursor.at, cursor.end, &value);
    if (after == cursor.end || !ends_word(*after) || after - cursor.at > DBL_DIG ||
        value - 1 >= (uint64_t)limit)
        return read_any_index(file, what, limit, index);
    *index = (int64_t)value - 1;
    file->cursor.at = after;
    return true;
}

static inline bool read_position(market *file, const io_matrix *shape, int64_t *i, int64_t *j) {
    return read_index(file, "the row index", shape->rows, i) &&
           (file->is_vector || read_index(file, "the column index", shape->columns, j));
}

/* A small matrix gains nothing from band storage, and a wide band works faster in dense storage. */
enum { FEWEST_BAND_ENTRIES = 1 << 16, LEAST_SAVING = 4 };

/* A first look at the coordinates, which stops once the band has more than `most` diagonals. It
 * also stops at a fault: the second look then finds that one, or an earlier one. */
static io_matrix find_band(market file, io_matrix band, int64_t most) {
    band.is_band = true;
    int64_t i = 0;
    int64_t j = 0;
    for (int64_t k = 0; k < file.entries && io_height(&band) <= most; k++) {
        if (!next_record(&file) || !read_position(&file, &band, &i, &j))
            break;
        const int64_t down = file.symmetry != GENERAL && i < j ? j - i : i - j;
        const int64_t up = file.symmetry != GENERAL ? down : -down;
        band.below = down > band.below ? down : band.below;
        band.above = up > band.above ? up : band.above;
    }
    return band;
}

static bool choose_storage(market *file, io_matrix *shape) {
    const int64_t longest = INT64_MAX / 4; /* so that the diagonals can be counted */
    if ((double)shape->rows * (double)shape->columns < FEWEST_BAND_ENTRIES ||
        shape->rows > longest || shape->columns > longest)
        return true;
    const double limit = (double)file->reader->memory_limit, dense = io_working_bytes(shape);
    const int64_t most = dense <= limit ? shape->rows / LEAST_SAVING : INT64_MAX;
    const io_matrix band = find_band(*file, *shape, most);
    if (io_height(&band) <= most && io_working_bytes(&band) <= limit)
        *shape = band;
    return shape->is_band || dense <= limit ||
           REFUSE(file,
                  "working on this %" PRId64 " x %" PRId64 " matrix needs %.4g GB if it is stored "
                  "dense, or %.4g GB as a band of %" PRId64 " diagonals, but the limit is %.4g GB. "
                  "ordlu never reorders: narrow the band first, as with SciPy's "
                  "reverse_cuthill_mckee, or use a sparse solver",
                  shape->rows, shape->columns, dense / 1e9, io_working_bytes(&band) / 1e9,
                  io_height(&band), limit / 1e9);
}

static bool make_room(market *file, io_matrix shape) {
    const bool may_be_band = file->is_coordinate && file->reader->options.allows_band;
    if ((may_be_band && !choose_storage(file, &shape)) ||
        !io_allocate_like(file->reader, file->cursor.line, shape, file->matrix))
        return false;
    const int64_t n = shape.rows;
    if (!file->is_coordinate)
        file->entries = file->symmetry == GENERAL
                            ? n * shape.columns
                            : n * (file->symmetry == SKEW ? n - 1 : n + 1) / 2;
    return true;
}

static bool read_part(market *file, const char *what, double *value) {
    io_number number;
    io_span word;
    if (!scan_word(file, &number, &word)) {
        if (word.begin == word.end)
            return refuse_missing(file, what);
        io_explain_cell(file->reader, file->cursor.line, what, word);
        return false;
    }
    *value = number.value;
    if (file->field == INTEGER && number.value != trunc(number.value))
        return REFUSE(file, "the value is %s, but the banner says integer", io_quote(word).text);
    return !number.lossy || io_accept_lossy(file->reader, file->cursor.line, word, number.value);
}

static int parts(const market *file) {
    return file->field == COMPLEX ? 2 : 1;
}

static double *entry(const market *file, int64_t i, int64_t j) {
    return (double *)file->matrix->values + parts(file) * io_place(file->matrix, i, j);
}

static bool is_nonzero(const market *file, const double *value) {
    return value[0] != 0 || value[parts(file) - 1] != 0;
}

static bool check_symmetry(market *file, int64_t i, int64_t j, const double value[2]) {
    if (i == j && file->symmetry == SKEW && is_nonzero(file, value))
        return REFUSE(file, "a skew-symmetric matrix has zeros on its diagonal");
    if (i == j && file->symmetry == HERMITIAN && value[1] != 0)
        return REFUSE(file, "a hermitian matrix has real numbers on its diagonal");
    if (i == j)
        return true;
    file->used_side[i < j] = true;
    if (file->used_side[i > j] && is_nonzero(file, entry(file, j, i)))
        return REFUSE(file,
                      "entry (%" PRId64 ", %" PRId64 ") and its mirror image are both given; list "
                      "one triangle only, or say general in the banner",
                      i + 1, j + 1);
    return true;
}

static bool add_duplicate(market *file, double *sum, double term) {
    double before = *sum;
    *sum += term;
    if (isinf(*sum))
        return REFUSE(file, "the sum of this entry and its duplicates is too large for a double");
    bool exact = *sum - before == term && *sum - term == before;
    return exact || file->field != INTEGER || file->reader->options.round_integers ||
           REFUSE(file, "the sum of this entry and its duplicates is so large "
                        "that " IO_ROUNDING_ADVICE);
}

static bool read_entry(market *file, int64_t i, int64_t j) {
    double value[2] = {1, 0};
    if ((file->field != PATTERN && !read_part(file, "the value", &value[0])) ||
        (file->field == COMPLEX && !read_part(file, "the imaginary part", &value[1])) ||
        !expect_line_end(file, "the entry") ||
        (file->symmetry != GENERAL && !check_symmetry(file, i, j, value)))
        return false;
    double *target = entry(file, i, j);
    for (int part = 0; part < parts(file); part++)
        if (!file->is_coordinate || target[part] == 0)
            target[part] = value[part];
        else if (!add_duplicate(file, &target[part], value[part]))
            return false;
    return true;
}

/* The first row of column j that an array lists. */
static int64_t first_row(const market *file, int64_t j) {
    return file->symmetry == GENERAL ? 0 : j + (file->symmetry == SKEW);
}

static bool read_entries(market *file) {
    const io_matrix *matrix = file->matrix;
    int64_t i = first_row(file, 0);
    int64_t j = 0;
    for (int64_t k = 0; k < file->entries; k++) {
        if (!next_record(file))
            return REFUSE(file,
                          "the file is truncated: it ends after %" PRId64 " of %" PRId64 " entries",
                          k, file->entries);
        if (file->is_coordinate && !read_position(file, matrix, &i, &j))
            return false;
        if (!read_entry(file, i, j))
            return false;
        if (!file->is_coordinate && ++i == matrix->rows)
            i = first_row(file, ++j);
    }
    return !next_record(file) ||
           REFUSE(file, "more entries follow the %" PRId64 " that the header promises",
                  file->entries);
}

/* Mirroring an entry twice gives it back, so one pass serves entries from either triangle. */
static void mirror(const market *file) {
    double signs[2] = {file->symmetry == SKEW ? -1 : 1, file->symmetry == SYMMETRIC ? 1 : -1};
    const io_matrix *a = file->matrix;
    for (int64_t j = 0; j < a->columns; j++)
        for (int64_t i = file->used_side[1] ? io_first_row(a, j) : j; i < io_end_row(a, j); i++) {
            const double *value = entry(file, i, j);
            if (i != j && is_nonzero(file, value))
                for (int part = 0; part < parts(file); part++)
                    entry(file, j, i)[part] = signs[part] * value[part] + 0.0;
        }
}

bool io_parse_market(const io_reader *reader, io_cursor cursor, io_matrix *matrix) {
    market file = {.reader = reader, .cursor = cursor, .matrix = matrix};
    io_matrix shape;
    if (!read_banner(&file) || !read_shape(&file, &shape) || !make_room(&file, shape) ||
        !read_entries(&file))
        return false;
    if (file.symmetry != GENERAL)
        mirror(&file);
    return true;
}
