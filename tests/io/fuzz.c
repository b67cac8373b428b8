/* The libFuzzer target. Any bytes give either a printable message, or a finite matrix with
 * printable names that every writer gives back unchanged. */
#include "fuzz.h"

#include <math.h>
#include <stdlib.h>

#include "cli/io/reader.h"
#include "cli/io/write.h"

static bool parse(const char *bytes, size_t size, io_read_options options, io_matrix *matrix,
                  io_error *error) {
    io_reader reader = {"input", options, 1 << 18, error};
    *matrix = (io_matrix){0};
    return io_parse(&reader, (io_span){bytes, bytes + size}, matrix);
}

static bool is_printable(const char *text) {
    size_t size = strlen(text) + 1;
    char *copy = malloc(size);
    bool same = copy && io_copy_printable(copy, size, io_span_of(text)) && strcmp(copy, text) == 0;
    free(copy);
    return same;
}

static bool are_printable(char **names, int64_t count) {
    for (int64_t k = 0; names && k < count; k++)
        if (!is_printable(names[k]))
            return false;
    return true;
}

static int64_t count_parts(const io_matrix *matrix) {
    return io_height(matrix) * matrix->columns << io_is_complex(matrix->scalar);
}

static bool comes_back(const io_matrix *matrix, const char *path) {
    char *bytes = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&bytes, &size);
    io_writer_for(path)(stream, matrix);
    (void)fclose(stream);
    io_matrix back;
    io_error error;
    bool same = parse(bytes, size, (io_read_options){0}, &back, &error) &&
                back.rows == matrix->rows && count_parts(&back) == count_parts(matrix);
    for (int64_t k = 0; same && k < count_parts(matrix); k++)
        same = io_part(&back, k) == io_part(matrix, k);
    io_matrix_free(&back);
    free(bytes);
    return same;
}

static const char *check_matrix(const io_matrix *matrix) {
    static const char *const paths[] = {".mtx", ".npy", ".csv", ".tsv", ".txt"};
    if (!are_printable(matrix->row_names, matrix->rows) ||
        !are_printable(matrix->column_names, matrix->columns))
        return "a name is not printable";
    int64_t parts = count_parts(matrix);
    for (int64_t k = 0; k < parts; k++)
        if (!isfinite(io_part(matrix, k)))
            return "an entry is not finite";
    for (size_t k = 0; parts > 0 && parts <= 64 && k < sizeof paths / sizeof *paths; k++)
        if (!comes_back(matrix, paths[k]))
            return "the matrix changes when it is written and read";
    return NULL;
}

static const char *check(const char *bytes, size_t size, io_read_options options) {
    io_matrix matrix;
    io_error error = {""};
    const char *broken = NULL;
    if (parse(bytes, size, options, &matrix, &error))
        broken = check_matrix(&matrix);
    else if (!io_starts_with(io_span_of(error.message), "input:") || !is_printable(error.message))
        broken = "the message does not name the file, or is not printable";
    io_matrix_free(&matrix);
    return broken;
}

const char *broken_promise(const char *bytes, size_t size) {
    /* The size picks the flags, so that any real file is a seed. */
    io_read_options flags = {.header = (io_choice)(size % 3),
                             .index = (io_choice)(size / 3 % 3),
                             .delimiter = "\0\0,;\t| "[size % 7],
                             .decimal = "\0\0\0.,"[size % 5],
                             .skip = size % 11 == 0,
                             .round_integers = size % 2,
                             .is_chain = size / 2 % 2,
                             .allows_band = true};
    const char *broken = check(bytes, size, (io_read_options){0});
    return broken ? broken : check(bytes, size, flags);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const char *broken = broken_promise((const char *)bytes, size);
    if (broken) {
        (void)fprintf(stderr, "%s\n", broken);
        abort();
    }
    return 0;
}
