#include "cli/io/write.h"

#include <inttypes.h>
#include <math.h>

#include "cli/io/number.h"
#include "cli/io/reader.h"

/* A complex entry is two words in Matrix Market, and "1.0+2.0j" in a table. Single precision is
 * written as the double that it equals, so it reads back exactly as either. */
static void write_entry(FILE *stream, const io_matrix *matrix, int64_t position, bool as_one_word,
                        char ending) {
    char text[2 * IO_NUMBER_SIZE + 4];
    int length = io_format_number(text, io_part(matrix, position << io_is_complex(matrix->scalar)));
    if (io_is_complex(matrix->scalar)) {
        double imaginary = io_part(matrix, 2 * position + 1);
        if (!as_one_word || !signbit(imaginary))
            text[length++] = as_one_word ? '+' : ' ';
        length += io_format_number(text + length, imaginary);
        if (as_one_word)
            text[length++] = 'j';
    }
    text[length++] = ending;
    (void)fwrite(text, 1, (size_t)length, stream);
}

static void write_market(FILE *stream, const io_matrix *matrix) {
    (void)fprintf(stream, "%%%%MatrixMarket matrix array %s general\n%" PRId64 " %" PRId64 "\n",
                  io_is_complex(matrix->scalar) ? "complex" : "real", matrix->rows,
                  matrix->columns);
    for (int64_t j = 0; j < matrix->columns && !ferror(stream); j++)
        for (int64_t i = 0; i < matrix->rows; i++)
            write_entry(stream, matrix, i + j * matrix->rows, false, '\n');
}

bool io_holds_sparse(const char *path) {
    return io_writer_for(path) == write_market;
}

void io_write_sparse(FILE *stream, const io_sparse *matrix) {
    (void)fprintf(stream,
                  "%%%%MatrixMarket matrix coordinate %s general\n%" PRId64 " %" PRId64 " %" PRId64
                  "\n",
                  io_is_complex(matrix->entries.scalar) ? "complex" : "real", matrix->rows,
                  matrix->columns, matrix->entries.rows);
    for (int64_t line = 0; line < io_sparse_lines(matrix) && !ferror(stream); line++)
        for (int64_t k = matrix->starts[line]; k < matrix->starts[line + 1]; k++) {
            const int64_t other = matrix->indices[k];
            (void)fprintf(stream, "%" PRId64 " %" PRId64 " ", (matrix->by_rows ? line : other) + 1,
                          (matrix->by_rows ? other : line) + 1);
            write_entry(stream, &matrix->entries, k, false, '\n');
        }
}

static void write_npy(FILE *stream, const io_matrix *matrix) {
    enum { PREFIX = 10, HEADER = 128 - PREFIX }; /* the values start on a multiple of 64 */
    size_t size = io_scalar_size(matrix->scalar);
    char dictionary[HEADER];
    (void)snprintf(dictionary, sizeof dictionary,
                   "{'descr': '%c%c%zu', 'fortran_order': True, 'shape': (%" PRId64 ", %" PRId64
                   "), }",
                   __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>',
                   io_is_complex(matrix->scalar) ? 'c' : 'f', size, matrix->rows, matrix->columns);
    (void)fprintf(stream, IO_NPY_MAGIC "%c%c%c%c%-*s\n", 1, 0, HEADER, 0, HEADER - 1, dictionary);
    if (matrix->rows > 0 && matrix->columns > 0)
        (void)fwrite(matrix->values, size, (size_t)(matrix->rows * matrix->columns), stream);
}

static void write_table(FILE *stream, const io_matrix *matrix, char delimiter) {
    for (int64_t i = 0; i < matrix->rows && !ferror(stream); i++)
        for (int64_t j = 0; j < matrix->columns; j++)
            write_entry(stream, matrix, i + j * matrix->rows, true,
                        (char)(j + 1 < matrix->columns ? delimiter : '\n'));
}

static void write_csv(FILE *stream, const io_matrix *matrix) {
    write_table(stream, matrix, ',');
}

static void write_tsv(FILE *stream, const io_matrix *matrix) {
    write_table(stream, matrix, '\t');
}

static void write_txt(FILE *stream, const io_matrix *matrix) {
    write_table(stream, matrix, ' ');
}

io_writer *io_writer_for(const char *path) {
    static const struct {
        const char *extension;
        io_writer *writer;
    } formats[] = {{".mtx", write_market},
                   {".npy", write_npy},
                   {".csv", write_csv},
                   {".tsv", write_tsv},
                   {".txt", write_txt}};
    for (size_t k = 0; k < sizeof formats / sizeof *formats; k++)
        if (io_has_extension(path, formats[k].extension))
            return formats[k].writer;
    return NULL;
}
