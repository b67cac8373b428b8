/* Random primes between 2^22 and 2^23, and arithmetic modulo them. */
#ifndef ORDLU_ARITHMETIC_PRIMES_H
#define ORDLU_ARITHMETIC_PRIMES_H

#include <stdint.h>

/* A state for ordlu_draw_prime that no input can foresee. */
uint64_t ordlu_random_seed(void);

/* Uniform over the primes that are 1 modulo 4, where -1 has a square root to stand for i. */
int32_t ordlu_draw_prime(uint64_t *state);

/* Results lie in [0, prime). */
int64_t ordlu_power_modulo(int64_t base, int64_t exponent, int32_t prime);
int64_t ordlu_inverse_modulo(int64_t x, int32_t prime);
int64_t ordlu_root_of_minus_one(int32_t prime);

#endif
