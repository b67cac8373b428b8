/* Shows the rows, or the columns, that depend on earlier ones. */
#ifndef ORDLU_CLI_DEPENDENT_H
#define ORDLU_CLI_DEPENDENT_H

#include "cli/json.h"
#include "cli/relations.h"

/* Names them in a few sentences, however many they are. `known` may be NULL. */
void print_dependent(const axis *lines, const relations *known);

/* Lists them all, counting from 1. */
void json_dependent(json *out, const char *key, const axis *lines);

#endif
