/* A function of the command that returns false has put the reason in its io_error. */
#ifndef ORDLU_CLI_FAILURE_H
#define ORDLU_CLI_FAILURE_H

#include "cli/io/io.h"

typedef enum { EXIT_DONE = 0, EXIT_NO_ANSWER = 1, EXIT_ERROR = 2 } exit_status;

/* Sets the message, made safe to show, and returns false. */
bool fail(io_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

bool fail_memory(io_error *error);

/* Passes on the library's latest error, which concerns the matrix in `path`. */
bool fail_library(io_error *error, const char *path);

/* What messages call an input file. */
const char *input_name(const char *path);

#endif
