#include "random.h"

#include <math.h>

/* SplitMix64. */
static uint64_t next_bits(generator *random) {
    uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31U);
}

static double next_fraction(generator *random) {
    return (double)(next_bits(random) >> 11U) * 0x1p-53;
}

int64_t random_between(generator *random, int64_t low, int64_t high) {
    return low + (int64_t)(next_bits(random) % (uint64_t)(high - low + 1));
}

bool random_chance(generator *random, double probability) {
    return next_fraction(random) < probability;
}

double random_uniform(generator *random) {
    return 2 * next_fraction(random) - 1;
}

double random_normal(generator *random) {
    const double radius = sqrt(-2 * log(1 - next_fraction(random)));
    return radius * cos(acos(-1.0) * random_uniform(random));
}

void random_subset(generator *random, int64_t limit, int64_t count, int64_t *indices) {
    for (int64_t index = 0, taken = 0; taken < count; index++)
        if (random_between(random, 1, limit - index) <= count - taken)
            indices[taken++] = index;
}

void random_shuffle(generator *random, int64_t count, int64_t *values) {
    for (int64_t last = count - 1; last > 0; last--) {
        const int64_t other = random_between(random, 0, last), value = values[last];
        values[last] = values[other];
        values[other] = value;
    }
}
