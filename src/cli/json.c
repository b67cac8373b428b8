#include "cli/json.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "cli/dense.h"

static void begin_value(json *out, const char *key) {
    if (out->needs_comma)
        printf(", ");
    if (key)
        printf("\"%s\": ", key);
    out->needs_comma = true;
}

void json_open(json *out, const char *key, char bracket) {
    begin_value(out, key);
    putchar(bracket);
    *out = (json){.depth = out->depth + 1, .needs_comma = false};
}

void json_close(json *out, char bracket) {
    putchar(bracket);
    *out = (json){.depth = out->depth - 1, .needs_comma = true};
    if (out->depth == 0)
        putchar('\n');
}

void json_null(json *out, const char *key) {
    begin_value(out, key);
    printf("null");
}

void json_bool(json *out, const char *key, bool value) {
    begin_value(out, key);
    printf("%s", value ? "true" : "false");
}

void json_integer(json *out, const char *key, int64_t value) {
    begin_value(out, key);
    printf("%" PRId64, value);
}

void json_number(json *out, const char *key, double value) {
    if (!isfinite(value)) {
        json_null(out, key);
        return;
    }
    begin_value(out, key);
    printf("%.17g", value);
}

void json_string(json *out, const char *key, const char *text) {
    if (!text) {
        json_null(out, key);
        return;
    }
    begin_value(out, key);
    putchar('"');
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (*at < ' ')
            printf("\\u%04x", *at);
        else if (*at == '"' || *at == '\\')
            printf("\\%c", *at);
        else
            putchar(*at);
    }
    putchar('"');
}

void json_names(json *out, const char *key, char *const *names, int64_t count) {
    if (!names) {
        json_null(out, key);
        return;
    }
    json_open(out, key, '[');
    for (int64_t k = 0; k < count; k++)
        json_string(out, NULL, names[k]);
    json_close(out, ']');
}

void json_matrix(json *out, const char *key, const io_matrix *x) {
    if (!x) {
        json_null(out, key);
        return;
    }
    json_open(out, key, '[');
    for (int64_t i = 0; i < x->rows; i++) {
        json_open(out, NULL, '[');
        for (int64_t j = 0; j < x->columns; j++) {
            const double complex entry = entry_of(x, i, j);
            if (is_complex(x->scalar)) {
                json_open(out, NULL, '[');
                json_number(out, NULL, creal(entry));
                json_number(out, NULL, cimag(entry));
                json_close(out, ']');
            } else {
                json_number(out, NULL, creal(entry));
            }
        }
        json_close(out, ']');
    }
    json_close(out, ']');
}
