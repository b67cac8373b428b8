/* Prints one JSON object on one line of standard output. A member of an object has a `key`; an
 * element of an array, and the outermost value, have NULL. */
#ifndef ORDLU_CLI_JSON_H
#define ORDLU_CLI_JSON_H

#include "cli/io/io.h"

/* Start from zeros. */
typedef struct {
    int depth;
    bool needs_comma;
} json;

/* `bracket` is one of { [ and one of } ]. */
void json_open(json *out, const char *key, char bracket);
void json_close(json *out, char bracket);

void json_null(json *out, const char *key);
void json_bool(json *out, const char *key, bool value);
void json_integer(json *out, const char *key, int64_t value);

/* Digits enough to read back exactly; null for NaN and Inf, which JSON lacks. */
void json_number(json *out, const char *key, double value);

/* `text` is valid UTF-8, or NULL for null. */
void json_string(json *out, const char *key, const char *text);

/* An array of strings, or null where `names` is NULL. */
void json_names(json *out, const char *key, char *const *names, int64_t count);

/* An array of rows, with [real, imaginary] for a complex entry; null where `x` is NULL. */
void json_matrix(json *out, const char *key, const io_matrix *x);

#endif
