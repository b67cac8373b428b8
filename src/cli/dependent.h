/* The rows, or the columns, that depend on earlier ones. */
#ifndef ORDLU_CLI_DEPENDENT_H
#define ORDLU_CLI_DEPENDENT_H

#include "cli/dense.h"
#include "cli/json.h"

/* The rows or the columns of a matrix, each of which is called a line. */
typedef struct {
    const io_matrix *a;
    bool is_rows;
    int64_t count, rank;
    const int64_t *independent; /* `rank` lines, rising */
    char *const *names;         /* may be NULL */
} axis;

axis rows_of(const io_matrix *a, const ordlu_factors *factors);
axis columns_of(const io_matrix *a, const ordlu_factors *factors);

bool is_dependent(const axis *lines, int64_t line);

/* Names them in a few sentences, however many they are. */
void print_dependent(const axis *lines);

/* Lists them all, counting from 1. */
void json_dependent(json *out, const char *key, const axis *lines);

#endif
