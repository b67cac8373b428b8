/* What the readers of all formats share. */
#ifndef ORDLU_IO_READER_H
#define ORDLU_IO_READER_H

#include "cli/io/io.h"
#include "cli/io/text.h"

typedef struct {
    const char *name; /* of the file, for messages; may be NULL */
    io_read_options options;
    uint64_t memory_limit; /* bytes that the matrix may take */
    io_error *error;
} io_reader;

/* ---- error.c ------------------------------------------------------------------------------- */

/* Sets the message, leaving out a NULL `name` and a `line` of 0. */
__attribute__((format(printf, 4, 5))) void io_set_error(io_error *error, const char *name,
                                                        int64_t line, const char *format, ...);

/* Each is false, so that a function can return it. */
#define IO_FAIL(error, name, ...) (io_set_error(error, name, 0, __VA_ARGS__), false)
#define IO_REFUSE(reader, line, ...)                                                               \
    (io_set_error((reader)->error, (reader)->name, line, __VA_ARGS__), false)

/* Adds to the end of the message. */
__attribute__((format(printf, 2, 3))) void io_add_advice(io_error *error, const char *format, ...);

/* ---- matrix.c ------------------------------------------------------------------------------ */

/* io_matrix_create for a shape that `line` of a file gives. */
bool io_allocate(const io_reader *reader, int64_t line, io_scalar scalar, int64_t rows,
                 int64_t columns, io_matrix *matrix);

/* The same for io_matrix_create_like. */
bool io_allocate_like(const io_reader *reader, int64_t line, io_matrix shape, io_matrix *matrix);

/* Row-major input goes through a strip of this many rows, which stays in the cache. */
enum { IO_STRIP = 32 };
void *io_allocate_strip(const io_matrix *matrix);

/* Fills rows `first` to `first + count - 1` from row-major values of the matrix's own type. */
void io_set_rows(io_matrix *matrix, int64_t first, int64_t count, const void *values);

static inline bool io_is_complex(io_scalar scalar) {
    return scalar == IO_COMPLEX || scalar == IO_DOUBLE_COMPLEX;
}

static inline bool io_is_single(io_scalar scalar) {
    return scalar == IO_FLOAT || scalar == IO_COMPLEX;
}

/* The k-th real number among the values; a complex entry is two. */
static inline double io_part(const io_matrix *matrix, int64_t k) {
    return io_is_single(matrix->scalar) ? ((const float *)matrix->values)[k]
                                        : ((const double *)matrix->values)[k];
}

/* ---- load.c -------------------------------------------------------------------------------- */

typedef struct {
    io_span bytes;
    bool mapped;
} io_contents;

bool io_load(const io_reader *reader, const char *path, io_contents *contents);

/* Replaces UTF-16 or UTF-32 `*text` by UTF-8 in `*storage`, which the caller frees, and drops a
 * byte-order mark. */
bool io_decode(const io_reader *reader, io_span *text, char **storage);

void io_unload(io_contents *contents);

/* Bytes of a length that is not known beforehand. The owner frees `bytes`. */
typedef struct {
    char *bytes;
    size_t size, capacity;
} io_buffer;

/* Makes room for at least one more byte. False, with no message, when the memory allows none. */
bool io_make_room(const io_reader *reader, io_buffer *buffer);

/* ---- gzip.c -------------------------------------------------------------------------------- */

#define IO_GZIP_MAGIC "\x1F\x8B"
bool io_gunzip(const io_reader *reader, io_span packed, io_buffer *out);

/* ---- Formats. After a failure the caller frees `matrix`. ----------------------------------- */

/* io_read on bytes in memory. */
bool io_parse(const io_reader *reader, io_span bytes, io_matrix *matrix);

/* What kind of file this is, if it is one that is not read; otherwise NULL. */
const char *io_foreign_binary(io_span bytes);
const char *io_foreign_text(io_span text);

#define IO_NPY_MAGIC "\x93NUMPY"
bool io_parse_npy(const io_reader *reader, io_span bytes, io_matrix *matrix);

/* Moves to the %%MatrixMarket line if the text has one near its top. */
bool io_find_market_banner(io_cursor *cursor);
bool io_parse_market(const io_reader *reader, io_cursor cursor, io_matrix *matrix);

bool io_parse_table(const io_reader *reader, io_cursor cursor, io_matrix *matrix);

#endif
