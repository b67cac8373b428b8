/* NumPy's .npy, versions 1 to 3: a Python dictionary and then the raw values. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "cli/io/cell.h"

typedef struct {
    const io_reader *reader;
    char kind;   /* b, i, u, f or c */
    size_t size; /* of a value, or of one part of a complex one */
    bool swapped, by_columns;
    int64_t rows, columns;
    io_span data;
} npy;

#define REFUSE(file, ...) IO_REFUSE((file)->reader, 0, __VA_ARGS__)

static void skip_any(io_span *text, const char *characters) {
    while (text->begin < text->end && *text->begin && strchr(characters, *text->begin))
        text->begin++;
}

/* The text from the value of `key` on, or an empty span. */
static io_span find_value(io_span header, const char *key) {
    while (header.begin < header.end && !io_starts_with(header, key))
        header.begin++;
    if (header.begin < header.end)
        header.begin += strlen(key);
    skip_any(&header, "'\"");
    skip_any(&header, ": ");
    return header;
}

static bool take_count(io_span *text, int64_t *count) {
    const char *begin = text->begin;
    skip_any(text, "0123456789");
    return io_parse_count((io_span){begin, text->begin}, count);
}

static bool is_supported(char kind, int64_t size) {
    if (kind == 'f' || kind == 'c')
        return size == 4 || size == 8 || size == sizeof(long double) || (size == 2 && kind == 'f');
    if (kind == 'i' || kind == 'u')
        return size == 1 || size == 2 || size == 4 || size == 8;
    return kind == 'b' && size == 1;
}

static bool parse_type(npy *file, io_span text) {
    if (io_starts_with(text, "["))
        return REFUSE(file, "this is a structured array; save a plain array of numbers");
    skip_any(&text, "'\"");
    if (io_length(text) < 3)
        return REFUSE(file, "the .npy header is damaged: it gives no type");
    const char *begin = text.begin;
    file->swapped = *begin == (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '>' : '<');
    skip_any(&text, "<>|=");
    if (text.begin < text.end)
        file->kind = *text.begin++;
    if (file->kind == 'O')
        return REFUSE(file, "this array holds Python objects; save it with astype(float)");
    int64_t size = 0;
    bool has_size = take_count(&text, &size) && (file->kind != 'c' || size % 2 == 0);
    size /= file->kind == 'c' ? 2 : 1;
    file->size = (size_t)size;
    return (has_size && is_supported(file->kind, size)) ||
           REFUSE(file, "the array's type is %s, not bool, integer, float or complex",
                  io_quote((io_span){begin, text.begin}).text);
}

static bool parse_shape(npy *file, io_span text) {
    int64_t sizes[2] = {1, 1};
    int64_t dimensions = 0;
    bool opened = io_starts_with(text, "(");
    skip_any(&text, "( ");
    for (; opened && !io_starts_with(text, ")"); dimensions++) {
        opened = take_count(&text, &sizes[dimensions > 0]);
        skip_any(&text, "L, "); /* Python 2 wrote 3L */
    }
    if (!opened)
        return REFUSE(file, "the .npy header is damaged: its shape is not a tuple of sizes");
    file->rows = sizes[0];
    file->columns = sizes[1];
    return dimensions <= 2 ||
           REFUSE(file, "the array has %" PRId64 " dimensions; a matrix has 2", dimensions);
}

static bool parse_header(npy *file, io_span bytes) {
    enum { VERSION = 6, LENGTH = 8 };
    const unsigned char *raw = (const unsigned char *)bytes.begin;
    size_t size = io_length(bytes);
    if (size > VERSION && (raw[VERSION] < 1 || raw[VERSION] > 3))
        return REFUSE(file, "the .npy version is %d; versions 1 to 3 are read", raw[VERSION]);
    size_t start = LENGTH + (size > VERSION && raw[VERSION] > 1 ? 4 : 2);
    size_t length = 0;
    for (size_t k = start; size >= start && k > LENGTH; k--)
        length = length << 8 | raw[k - 1];
    if (size < start + length)
        return REFUSE(file, "the file is truncated: it ends inside the .npy header");
    io_span header = {bytes.begin + start, bytes.begin + start + length};
    file->data = (io_span){header.end, bytes.end};
    io_span order = find_value(header, "fortran_order");
    file->by_columns = io_starts_with(order, "True");
    if (!file->by_columns && !io_starts_with(order, "False"))
        return REFUSE(file, "the .npy header is damaged: it gives no fortran_order");
    return parse_type(file, find_value(header, "descr")) &&
           parse_shape(file, find_value(header, "shape"));
}

static double from_half(uint16_t bits) {
    int exponent = bits >> 10 & 31;
    int fraction = bits & 1023;
    double magnitude = exponent ? ldexp(1024 + fraction, exponent - 25) : ldexp(fraction, -24);
    if (exponent == 31)
        magnitude = fraction ? NAN : INFINITY;
    return bits >> 15 ? -magnitude : magnitude;
}

typedef union {
    char bytes[sizeof(long double) < 8 ? 8 : sizeof(long double)];
    uint8_t u8;
    uint16_t u16;
    uint32_t u32;
    uint64_t u64;
    float f32;
    double f64;
    long double extended;
} raw_value;

static double from_float(const raw_value *raw, size_t size, bool *lossy) {
    switch (size) {
    case 2:
        return from_half(raw->u16);
    case 4:
        return raw->f32;
    case 8:
        return raw->f64;
    default:
        *lossy = (double)raw->extended == 0 && raw->extended != 0;
        return (double)raw->extended;
    }
}

static double from_integer(const raw_value *raw, size_t size, bool is_signed, bool *lossy) {
    if (size == 1)
        return is_signed ? (int8_t)raw->u8 : raw->u8;
    if (size == 2)
        return is_signed ? (int16_t)raw->u16 : raw->u16;
    if (size == 4)
        return is_signed ? (double)(int32_t)raw->u32 : raw->u32;
    bool negative = is_signed && raw->u64 >> 63;
    uint64_t magnitude = negative ? -raw->u64 : raw->u64;
    *lossy = magnitude >> 53 && magnitude >> __builtin_ctzll(magnitude) >> 53;
    return negative ? -(double)magnitude : (double)magnitude;
}

/* The k-th real number of the file; a complex value is two. */
static double load(const npy *file, size_t k, bool *lossy) {
    const char *bytes = file->data.begin + k * file->size;
    raw_value raw = {{0}};
    if (file->size == 8 && !file->swapped)
        memcpy(raw.bytes, bytes, 8);
    else
        for (size_t b = 0; b < file->size; b++)
            raw.bytes[b] = bytes[file->swapped ? file->size - 1 - b : b];
    if (file->kind == 'f' || file->kind == 'c')
        return from_float(&raw, file->size, lossy);
    return file->kind == 'b' ? raw.u8 != 0
                             : from_integer(&raw, file->size, file->kind == 'i', lossy);
}

static bool refuse_value(const npy *file, int64_t position, double value) {
    const char *cause = "is so large an integer that " IO_ROUNDING_ADVICE;
    if (isnan(value))
        cause = "is NaN; every entry must be finite";
    else if (isinf(value))
        cause = "is Inf, or too large for a double; every entry must be finite";
    else if (value == 0)
        cause = "is too small for a double; scale the matrix";
    int64_t i = file->by_columns ? position % file->rows : position / file->columns;
    int64_t j = file->by_columns ? position / file->rows : position % file->columns;
    return REFUSE(file, "the entry in row %" PRId64 ", column %" PRId64 " %s", i + 1, j + 1, cause);
}

/* Converts `count` entries, from `first` on in the file's order. */
static bool convert(const npy *file, int64_t first, int64_t count, io_scalar scalar, void *out) {
    int64_t parts = io_is_complex(scalar) ? 2 : 1;
    for (int64_t k = 0; k < count * parts; k++) {
        bool lossy = false;
        double value = load(file, (size_t)(first * parts + k), &lossy);
        if (!isfinite(value) || (lossy && (value == 0 || !file->reader->options.round_integers)))
            return refuse_value(file, first + k / parts, value);
        if (io_is_single(scalar))
            ((float *)out)[k] = (float)value;
        else
            ((double *)out)[k] = value;
    }
    return true;
}

static bool convert_rows(const npy *file, io_matrix *matrix) {
    void *buffer = io_allocate_strip(matrix);
    bool done = buffer || REFUSE(file, "out of memory");
    for (int64_t i = 0; done && i < file->rows; i += IO_STRIP) {
        int64_t count = file->rows - i < IO_STRIP ? file->rows - i : IO_STRIP;
        done = convert(file, i * file->columns, count * file->columns, matrix->scalar, buffer);
        if (done)
            io_set_rows(matrix, i, count, buffer);
    }
    free(buffer);
    return done;
}

bool io_parse_npy(const io_reader *reader, io_span bytes, io_matrix *matrix) {
    npy file = {.reader = reader};
    if (!parse_header(&file, bytes))
        return false;
    io_scalar scalar = file.kind == 'f' && file.size <= 4 ? IO_FLOAT : IO_DOUBLE;
    if (file.kind == 'c')
        scalar = file.size == 4 ? IO_COMPLEX : IO_DOUBLE_COMPLEX;
    if (!io_allocate(reader, 0, scalar, file.rows, file.columns, matrix))
        return false;
    int64_t count = file.rows * file.columns;
    size_t expected = (size_t)count * file.size << io_is_complex(scalar);
    if (io_length(file.data) != expected)
        return REFUSE(&file,
                      "the file %s: its header promises %zu bytes of values, but it holds %zu",
                      io_length(file.data) < expected ? "is truncated" : "goes on after the array",
                      expected, io_length(file.data));
    return file.by_columns ? convert(&file, 0, count, scalar, matrix->values)
                           : convert_rows(&file, matrix);
}
