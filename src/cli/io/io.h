/* Matrices in files, for the ordlu command. A function that returns false has put the reason in
 * `error`. Nothing here prints. The process must stay in the "C" locale for numbers. */
#ifndef ORDLU_IO_H
#define ORDLU_IO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* One line of valid UTF-8 without control characters, as "FILE:LINE: cause" or "FILE: cause". */
typedef struct {
    char message[1024];
} io_error;

/* Writes `text` as valid UTF-8 with each control character and invalid byte replaced by U+FFFD,
 * cut to fit `size` bytes. For paths and other text that is about to be shown. */
void io_printable(char *out, size_t size, const char *text);

/* ---- Matrices ------------------------------------------------------------------------------ */

typedef enum {
    IO_FLOAT = 's',
    IO_DOUBLE = 'd',
    IO_COMPLEX = 'c',
    IO_DOUBLE_COMPLEX = 'z'
} io_scalar;

/* Column-major with no padding, dense or in LAPACK's band storage. Either size may be 0. */
typedef struct {
    io_scalar scalar;
    int64_t rows, columns;
    void *values;
    /* NULL, or a name for each row or column. A name is valid UTF-8 without control characters,
     * and may be empty or repeated. It still needs escaping in JSON and SVG. */
    char **row_names, **column_names;
    bool is_band;
    int64_t below, above; /* the diagonals of a band beside the main one */
} io_matrix;

/* The values that are held for each column. */
static inline int64_t io_height(const io_matrix *matrix) {
    return matrix->is_band ? matrix->below + matrix->above + 1 : matrix->rows;
}

/* Column j holds the rows from io_first_row up to io_end_row. The others are zero. */
static inline int64_t io_first_row(const io_matrix *matrix, int64_t j) {
    return matrix->is_band && j > matrix->above ? j - matrix->above : 0;
}

static inline int64_t io_end_row(const io_matrix *matrix, int64_t j) {
    return matrix->is_band && j + matrix->below < matrix->rows ? j + matrix->below + 1
                                                               : matrix->rows;
}

/* Where an entry that is held lies among the values. */
static inline int64_t io_place(const io_matrix *matrix, int64_t i, int64_t j) {
    return (matrix->is_band ? matrix->above + i - j : i) + j * io_height(matrix);
}

/* Compressed columns, or rows: line k has the entries from starts[k] up to starts[k + 1]. */
typedef struct {
    int64_t rows, columns;
    bool by_rows;
    int64_t *starts, *indices;
    io_matrix entries; /* one column */
} io_sparse;

static inline int64_t io_sparse_lines(const io_sparse *matrix) {
    return matrix->by_rows ? matrix->rows : matrix->columns;
}

void io_sparse_free(io_sparse *matrix);

size_t io_scalar_size(io_scalar scalar);

/* In bytes: the least of the machine's memory and the limits on this container and this process. */
uint64_t io_memory_limit(void);

/* A matrix of zeros without names. Refuses one larger than the memory that the process may use. */
bool io_matrix_create(io_matrix *matrix, io_scalar scalar, int64_t rows, int64_t columns,
                      io_error *error);

/* The same with the type, the sizes and the storage of `shape`. */
bool io_matrix_create_like(io_matrix *matrix, io_matrix shape, io_error *error);

/* The memory for work on such a matrix: for it and its factors, and for the vectors beside a band.
 */
double io_working_bytes(const io_matrix *shape);

/* Frees the values and names, and clears the struct. Harmless on a cleared struct. */
void io_matrix_free(io_matrix *matrix);

/* ---- Reading ------------------------------------------------------------------------------- */

typedef enum { IO_DETECT = 0, IO_YES, IO_NO } io_choice;

/* What settles an ambiguous file. All zeros detects everything. */
typedef struct {
    io_choice header;    /* the first row holds column names */
    io_choice index;     /* the first column holds row names */
    char delimiter;      /* ',', ';', '\t', '|', or ' ' for any run of blanks */
    char decimal;        /* '.' or ',' */
    int64_t skip;        /* lines to ignore at the top */
    bool round_integers; /* accept integers that a double cannot hold */
    bool is_chain;       /* a table is square, and may hold shares such as 90% and 1/3 */
    bool allows_band;    /* coordinates go to band storage where that is much smaller */
} io_read_options;

/* The lines of --help for the flags that io_parse_read_flag takes. */
extern const char io_read_flags_help[];

/* The names of those flags without "--", ending in NULL. Each takes one value. */
extern const char *const io_read_flags[];

/* Sets the option `name`, which is one of io_read_flags. */
bool io_parse_read_flag(io_read_options *options, const char *name, const char *value,
                        io_error *error);

/* Reads Matrix Market, .npy or delimited text, told apart by content, gzipped or not; "-" is
 * standard input. Every value is finite. Only .npy gives single precision. `options` may be NULL.
 * On failure `matrix` is cleared. */
bool io_read(const char *path, const io_read_options *options, io_matrix *matrix, io_error *error);

/* ---- Writing ------------------------------------------------------------------------------- */

/* Files that appear together and whole, or not at all. The order of calls is: create; protect each
 * input; declare each output; (the long work); write or open each output; commit; free.
 * Until the commit ends, SIGINT, SIGTERM and SIGHUP remove what was staged and then end the
 * process as they normally would. A process has one io_outputs at a time. */
typedef struct io_outputs io_outputs;

typedef enum {
    IO_MATRIX_FILE, /* .mtx, .npy, .csv, .tsv or .txt */
    IO_OTHER_FILE   /* any name */
} io_file_kind;

/* NULL when out of memory. */
io_outputs *io_outputs_create(void);

/* Marks a file that no output may replace, under any name or link; "-" is standard input. */
bool io_outputs_protect(io_outputs *outputs, const char *input_path, io_error *error);

/* Checks at once that `path` can be written, has a fitting extension, and is neither an input nor
 * another output. The file itself is not touched. */
bool io_outputs_declare(io_outputs *outputs, const char *path, io_file_kind kind, io_error *error);

/* Whether the format of `path` can hold a sparse matrix, and a way to stage one there. */
bool io_holds_sparse(const char *path);
bool io_outputs_write_sparse(io_outputs *outputs, const char *path, const io_sparse *matrix,
                             io_error *error);

/* Stages a dense `matrix` for a declared path, in the format of its extension. Names are not
 * written. */
bool io_outputs_write_matrix(io_outputs *outputs, const char *path, const io_matrix *matrix,
                             io_error *error);

/* A stream that stages a declared path, or NULL. Do not close it; the commit finds write errors. */
FILE *io_outputs_open(io_outputs *outputs, const char *path, io_error *error);

/* Puts all staged files in place. Paths that were declared but not written are left alone. */
bool io_outputs_commit(io_outputs *outputs, io_error *error);

/* Discards whatever was not committed. Accepts NULL. */
void io_outputs_free(io_outputs *outputs);

#endif
