/* Pseudo-random bits by the SplitMix64 rule, whose whole state is one counter. */
#ifndef ORDLU_BASE_RANDOM_H
#define ORDLU_BASE_RANDOM_H

#include <stdint.h>

static inline uint64_t next_random_bits(uint64_t *counter) {
    *counter += 0x9E3779B97F4A7C15U;
    uint64_t bits = (*counter ^ *counter >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31;
}

#endif
