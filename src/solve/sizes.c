#include "solve/sizes.h"

#include "base/random.h"

void TYPED(take_sizes)(matrix from, real scale, real floor, matrix to) {
    for (int64_t j = 0; j < to.cols && to.rows > 0; j++) {
        const scalar *source = at(from, 0, j);
        scalar *target = at(to, 0, j);
#pragma omp simd
        for (int64_t i = 0; i < to.rows; i++)
            target[i] = scale * size_of(source[i]) + floor;
    }
}

double TYPED(weighted_norm)(const scalar *v, const double *weights, int64_t count) {
    double norm = 0, poison = 0;
#pragma omp simd reduction(max : norm) reduction(+ : poison)
    for (int64_t i = 0; i < count; i++) {
        const double size = size_of(v[i]) * (weights ? weights[i] : 1);
        norm = size > norm ? size : norm;
        poison += size * 0;
    }
    return norm + poison;
}

real TYPED(random_weight)(int draw, int64_t row) {
    uint64_t counter = (uint64_t)(row * (MOST_DRAWS + 1) + draw);
    const double value = (double)(next_random_bits(&counter) >> 40) / (1 << 23) - 1;
    return (real)(value + copysign(1, value));
}

void TYPED(draw_errors)(int draw, matrix sizes, matrix x, matrix to) {
    for (int64_t j = 0; j < to.cols; j++)
        for (int64_t i = 0; i < to.rows; i++) {
            const scalar lead = draw == IN_STEP && i < x.rows ? *at(x, i, j) : 0;
            const scalar phase = lead == 0 ? 1 : lead / size_of(lead);
            *at(to, i, j) =
                (draw == IN_STEP ? phase : TYPED(random_weight)(draw, i)) * size_at(sizes, i, j);
        }
}
