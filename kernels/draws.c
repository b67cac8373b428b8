#include "base/random.h"
#include "kernels/kernels.h"

real TYPED(draws)[DRAW_PERIOD + DRAW_REACH];

/* Bell-shaped: the sum of two random bytes. Before any constructor that might factor a matrix. */
__attribute__((constructor(101))) static void fill_draws(void) {
    for (int k = 0; k < DRAW_PERIOD + DRAW_REACH; k++) {
        uint64_t counter = (uint64_t)(k % DRAW_PERIOD) << 32;
        const uint64_t bits = next_random_bits(&counter);
        const int sum = (int)(bits & 255) + (int)(bits >> 8 & 255);
        TYPED(draws)[k] = (real)((sum - 255) / (104.51 * sqrt(PARTS)));
    }
}
