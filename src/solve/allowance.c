#include "solve/allowance.h"

#include "base/random.h"

real TYPED(probe_weight)(int probe, int64_t row) {
    uint64_t counter = (uint64_t)(row * MOST_PROBES + probe);
    const double value = (double)(next_random_bits(&counter) >> 40) / (1 << 23) - 1;
    return (real)(value + copysign(1, value));
}

void TYPED(take_sizes)(matrix from, real scale, real floor, matrix to) {
    for (int64_t i = 0; i < to.rows; i++)
        for (int64_t j = 0; j < to.cols; j++)
            *at(to, i, j) = scale * size_of(*at(from, i, j)) + floor;
}

void TYPED(draw_errors)(int probe, matrix sizes, matrix to) {
    for (int64_t i = 0; i < to.rows; i++) {
        const real weight = TYPED(probe_weight)(probe, i);
        for (int64_t j = 0; j < to.cols; j++)
            *at(to, i, j) = weight * size_at(sizes, i, j);
    }
}

void TYPED(measure_levels)(const linear_system *system, matrix b, double *levels) {
    for (int64_t j = 0; j < b.cols; j++)
        levels[j] = 0;
    for (int64_t i = 0; i < system->rank; i++) {
        const double row_size = real_part(system->row_sizes[i]);
        for (int64_t j = 0; j < b.cols && row_size > 0; j++)
            levels[j] = fmax(levels[j], size_of(*at(b, i, j)) / row_size);
    }
}

/* Returns whether none is left. */
static bool clear_misses(matrix own, matrix carried, matrix misses) {
    bool none_left = true;
    for (int64_t i = 0; i < misses.rows; i++)
        for (int64_t j = 0; j < misses.cols; j++) {
            scalar *miss = at(misses, i, j);
            if (*miss == 0 || size_of(*miss) <= size_at(own, i, j) + size_of(*at(carried, i, j)))
                *miss = 0;
            else
                none_left = false;
        }
    return none_left;
}

bool TYPED(noise_explains)(const linear_system *system, matrix allowance, int probes, matrix misses,
                           matrix spare) {
    const matrix own = dependent(system, allowance), carried = dependent(system, spare);
    TYPED(fill)(carried, 0);
    for (int probe = 0; !clear_misses(own, carried, misses); probe++) {
        if (probe == probes)
            return false;
        TYPED(draw_errors)(probe, allowance, independent(system, spare));
        TYPED(fill)(carried, 0);
        TYPED(sweep_forward)(system, spare);
    }
    return true;
}
