#include "solve/sizes.h"

#include "base/random.h"

void TYPED(take_sizes)(matrix from, real scale, real floor, matrix to) {
    for (int64_t i = 0; i < to.rows; i++)
        for (int64_t j = 0; j < to.cols; j++)
            *at(to, i, j) = scale * size_of(*at(from, i, j)) + floor;
}

void TYPED(measure_columns)(matrix a, double *norms) {
    for (int64_t j = 0; j < a.cols; j++)
        norms[j] = 0;
    for (int64_t i = 0; i < a.rows; i++)
        for (int64_t j = 0; j < a.cols; j++)
            keep_larger(&norms[j], size_of(*at(a, i, j)));
}

real TYPED(probe_weight)(int probe, int64_t row) {
    uint64_t counter = (uint64_t)(row * MOST_PROBES + probe);
    const double value = (double)(next_random_bits(&counter) >> 40) / (1 << 23) - 1;
    return (real)(value + copysign(1, value));
}

void TYPED(draw_errors)(int probe, matrix sizes, matrix to) {
    for (int64_t i = 0; i < to.rows; i++) {
        const real weight = TYPED(probe_weight)(probe, i);
        for (int64_t j = 0; j < to.cols; j++)
            *at(to, i, j) = weight * size_at(sizes, i, j);
    }
}
