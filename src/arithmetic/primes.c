#include "arithmetic/primes.h"

#include <stdbool.h>
#include <sys/random.h>
#include <time.h>

#include "base/random.h"

enum { SMALLEST_CANDIDATE = 1 << 22 };

uint64_t ordlu_random_seed(void) {
    /* The clock and an address remain where the system gives no entropy. */
    uint64_t seed = 0;
    const int failed = getentropy(&seed, sizeof seed);
    return seed ^ (uint64_t)failed ^ (uint64_t)time(NULL) ^ (uint64_t)(uintptr_t)&seed << 16;
}

int64_t ordlu_power_modulo(int64_t base, int64_t exponent, int32_t prime) {
    int64_t power = 1;
    for (base = (base % prime + prime) % prime; exponent > 0; exponent /= 2) {
        if (exponent % 2)
            power = power * base % prime;
        base = base * base % prime;
    }
    return power;
}

int64_t ordlu_inverse_modulo(int64_t x, int32_t prime) {
    return ordlu_power_modulo(x, prime - 2, prime);
}

int64_t ordlu_root_of_minus_one(int32_t prime) {
    int64_t root = 1;
    for (int64_t base = 2; root * root % prime != prime - 1; base++)
        root = ordlu_power_modulo(base, (prime - 1) / 4, prime);
    return root;
}

static bool is_strong_probable_prime(int32_t candidate, int64_t base) {
    int64_t odd = candidate - 1;
    while (odd % 2 == 0)
        odd /= 2;
    int64_t x = ordlu_power_modulo(base, odd, candidate);
    if (x == 1)
        return true;
    for (int64_t exponent = odd; exponent < candidate - 1; exponent *= 2) {
        if (x == candidate - 1)
            return true;
        x = x * x % candidate;
    }
    return false;
}

int32_t ordlu_draw_prime(uint64_t *state) {
    for (;;) {
        const uint64_t quarter = next_random_bits(state) % (SMALLEST_CANDIDATE / 4);
        const int32_t candidate = SMALLEST_CANDIDATE + 4 * (int32_t)quarter + 1;
        /* No composite below 25,326,001 passes all three bases. */
        if (is_strong_probable_prime(candidate, 2) && is_strong_probable_prime(candidate, 3) &&
            is_strong_probable_prime(candidate, 5))
            return candidate;
    }
}
