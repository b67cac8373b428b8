/* usage: io_convert INPUT OUTPUT [--FLAG VALUE]...
 * Lets the tests see what the readers and writers do. Prints the names of the rows and columns. */
#include "cli/io/io.h"

static void print_names(char tag, char **names, int64_t count) {
    for (int64_t k = 0; names && k < count; k++)
        printf("%c%s\n", tag, names[k]);
}

int main(int count, char **arguments) {
    io_error error = {"usage: io_convert INPUT OUTPUT [--FLAG VALUE]..."};
    io_read_options options = {0};
    io_matrix matrix = {0};
    io_outputs *outputs = io_outputs_create();
    bool done = outputs && count >= 3 && count % 2 == 1;
    for (int k = 3; done && k < count; k += 2)
        done = io_parse_read_flag(&options, arguments[k] + 2, arguments[k + 1], &error);
    done = done && io_outputs_protect(outputs, arguments[1], &error) &&
           io_outputs_declare(outputs, arguments[2], IO_MATRIX_FILE, &error) &&
           io_read(arguments[1], &options, &matrix, &error) &&
           io_outputs_write_matrix(outputs, arguments[2], &matrix, &error) &&
           io_outputs_commit(outputs, &error);
    print_names('r', matrix.row_names, matrix.rows);
    print_names('c', matrix.column_names, matrix.columns);
    if (!done)
        (void)fprintf(stderr, "%s\n", error.message);
    io_matrix_free(&matrix);
    io_outputs_free(outputs);
    return done ? 0 : 2;
}
