/* Seeded random numbers, the same on every platform: `generator random = {seed};` */
#ifndef ORDLU_TESTS_RANDOM_H
#define ORDLU_TESTS_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} generator;

/* From `low` to `high`, both included. */
int64_t random_between(generator *random, int64_t low, int64_t high);

bool random_chance(generator *random, double probability);

/* In [-1, 1). */
double random_uniform(generator *random);

double random_normal(generator *random);

/* Writes `count` distinct indices below `limit`, in rising order. */
void random_subset(generator *random, int64_t limit, int64_t count, int64_t *indices);

void random_shuffle(generator *random, int64_t count, int64_t *values);

#endif
