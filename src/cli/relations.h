/* Short formulas for dependent columns, such as weight_lb = 2.2046 weight_kg. */
#ifndef ORDLU_CLI_RELATIONS_H
#define ORDLU_CLI_RELATIONS_H

#include "cli/axis.h"

enum { MOST_RELATIONS = 12, MOST_TERMS = 8 };

typedef struct {
    int64_t column;
    int terms;
    int64_t sources[MOST_TERMS]; /* independent columns, rising */
    double complex weights[MOST_TERMS];
} relation;

typedef struct {
    int count;
    relation found[MOST_RELATIONS];
} relations;

/* Looks at the first MOST_RELATIONS columns that are combinations. It takes up to one copy of the
 * matrix. The report is whole without relations, so a failure here only leaves some out. */
relations find_relations(const axis *columns, const ordlu_options *options);

void print_relations(const relations *list, const io_matrix *a);

#endif
