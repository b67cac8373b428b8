/* What the exact test reads. */
#ifndef ORDLU_EXACT_INPUT_H
#define ORDLU_EXACT_INPUT_H

#include <stdbool.h>
#include <stdint.h>

/* A finite matrix of any scalar type. */
typedef struct {
    const void *data;
    int64_t rows, cols, stride;
    bool row_major, is_double, is_complex;
} exact_input;

#endif
