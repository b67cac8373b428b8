/* The rows or the columns of a matrix, each of which is called a line. */
#ifndef ORDLU_CLI_AXIS_H
#define ORDLU_CLI_AXIS_H

#include "cli/dense.h"

typedef struct {
    const io_matrix *a;
    bool is_rows;
    bool in_order; /* a dependent line depends on earlier ones, not just on others */
    int64_t count, rank;
    const int64_t *independent; /* `rank` lines, rising */
    char *const *names;         /* may be NULL */
} axis;

axis rows_of(const io_matrix *a, const ordlu_factors *factors);
axis columns_from(const io_matrix *a, int64_t rank, const int64_t *independent, bool in_order);

bool is_dependent(const axis *lines, int64_t line);

/* A zero line depends on earlier ones too, but nobody would say so. */
typedef enum { INDEPENDENT, ZERO, COMBINATION } line_kind;

line_kind kind_of(const axis *lines, int64_t line);

#endif
