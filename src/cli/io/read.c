/* Tells the formats apart. */
#include <stdlib.h>

#include "cli/io/reader.h"

static bool refuse_foreign(const io_reader *reader, const char *description) {
    return IO_REFUSE(reader, 0, "this is %s (ordlu reads Matrix Market, .npy and delimited text)",
                     description);
}

/* Whether the name ends in the extension, or in that and ".gz". */
static bool is_named(const io_reader *reader, const char *extension) {
    io_span name = io_span_of(reader->name);
    name.end -= io_has_extension(reader->name, ".gz") ? strlen(".gz") : 0;
    const size_t length = strlen(extension);
    return io_length(name) >= length &&
           io_equals((io_span){name.end - length, name.end}, extension);
}

static bool parse_text(const io_reader *reader, io_span text, io_matrix *matrix) {
    io_cursor cursor = {text.begin, text.end, 1};
    while (cursor.line <= reader->options.skip && cursor.at < cursor.end)
        io_next_line(&cursor);
    if (io_find_market_banner(&cursor))
        return io_parse_market(reader, cursor, matrix);
    const char *foreign = io_foreign_text(io_rest(&cursor));
    if (foreign)
        return refuse_foreign(reader, foreign);
    /* Coordinates without their banner would pass for a table of three columns. */
    if (is_named(reader, ".mtx") || is_named(reader, ".mm"))
        return IO_REFUSE(reader, cursor.line,
                         "a Matrix Market file starts with a line like \"%%%%MatrixMarket matrix "
                         "coordinate real general\"; if this is a plain table, name it .txt");
    return io_parse_table(reader, cursor, matrix);
}

static bool parse_unpacked(const io_reader *reader, io_span bytes, io_matrix *matrix) {
    if (bytes.begin == bytes.end)
        return IO_REFUSE(reader, 0, "the file is empty");
    if (io_starts_with(bytes, IO_NPY_MAGIC))
        return io_parse_npy(reader, bytes, matrix);
    const char *foreign = io_foreign_binary(bytes);
    if (foreign)
        return refuse_foreign(reader, foreign);
    if (is_named(reader, ".mat") && memchr(bytes.begin, '\0', io_length(bytes)))
        return refuse_foreign(reader, "a MATLAB .mat file"); /* version 4 has no signature */
    char *storage = NULL;
    bool parsed = io_decode(reader, &bytes, &storage) && parse_text(reader, bytes, matrix);
    free(storage);
    return parsed;
}

bool io_parse(const io_reader *reader, io_span bytes, io_matrix *matrix) {
    if (!io_starts_with(bytes, IO_GZIP_MAGIC))
        return parse_unpacked(reader, bytes, matrix);
    io_buffer text = {0};
    bool parsed = io_gunzip(reader, bytes, &text) &&
                  parse_unpacked(reader, (io_span){text.bytes, text.bytes + text.size}, matrix);
    free(text.bytes);
    return parsed;
}

bool io_read(const char *path, const io_read_options *options, io_matrix *matrix, io_error *error) {
    io_reader reader = {.name = strcmp(path, "-") == 0 ? "standard input" : path,
                        .options = options ? *options : (io_read_options){0},
                        .memory_limit = io_memory_limit(),
                        .error = error};
    *matrix = (io_matrix){0};
    io_contents contents;
    bool done = io_load(&reader, path, &contents) && io_parse(&reader, contents.bytes, matrix);
    io_unload(&contents);
    if (!done)
        io_matrix_free(matrix);
    return done;
}
