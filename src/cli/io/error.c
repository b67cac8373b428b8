#include <inttypes.h>
#include <stdarg.h>

#include "cli/io/reader.h"

static void append(io_error *error, const char *format, va_list arguments) {
    char raw[sizeof error->message];
    (void)vsnprintf(raw, sizeof raw, format, arguments);
    size_t used = strlen(error->message);
    io_printable(error->message + used, sizeof error->message - used, raw);
}

void io_add_advice(io_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append(error, format, arguments);
    va_end(arguments);
}

void io_set_error(io_error *error, const char *name, int64_t line, const char *format, ...) {
    error->message[0] = '\0';
    if (name) {
        /* A long path must leave room for the cause. */
        io_printable(error->message, sizeof error->message / 2, name);
        if (line > 0)
            io_add_advice(error, ":%" PRId64, line);
        io_add_advice(error, ": ");
    }
    va_list arguments;
    va_start(arguments, format);
    append(error, format, arguments);
    va_end(arguments);
}
