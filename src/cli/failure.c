#include "cli/failure.h"

#include <ordlu.h>
#include <stdarg.h>
#include <string.h>

bool fail(io_error *error, const char *format, ...) {
    char message[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    io_printable(error->message, sizeof error->message, message);
    return false;
}

bool fail_memory(io_error *error) {
    return fail(error, "out of memory");
}

bool fail_library(io_error *error, const char *path) {
    const ordlu_error *cause = ordlu_last_error();
    const char *advice = cause->status == ORDLU_ERROR_OVERFLOW
                             ? "; scale the matrix down if its entries are huge, or else avoid its "
                               "tiny pivots with --form pivoted or --zero NUMBER"
                             : "";
    return fail(error, "%s: %s%s", input_name(path), cause->message, advice);
}

const char *input_name(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}
