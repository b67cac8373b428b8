#include "markov/underflow.h"

/* The most that one underflow takes from a rate: the least normal probability, times all the rates
 * out of a state. So it also holds where subnormal numbers are flushed to zero. */
static double largest_loss(int64_t order) {
    return REAL_MIN * power_of_two(RATE_EXPONENT + 1) * (double)order;
}

bool TYPED(flows_hide_underflow)(matrix factors, const wide *weights) {
    const int64_t n = factors.rows;
    const wide total = sum_wide(weights, n);
    const double lost = 2 * (double)n * (double)n * largest_loss(n) * total.fraction;
    for (int64_t k = 0; k + 1 < n; k++) {
        const wide flow = multiply_wide(weights[k], make_wide(-*at(factors, k, k), 0));
        if (!(in_units(flow, total.exponent) * UNIT_ROUNDOFF >= lost))
            return false;
    }
    return true;
}

/* The least positive entry, after multiplying by `sign`; REAL_MAX where there is none. */
static real least_positive(const scalar *entries, int64_t count, real sign) {
    real least = REAL_MAX;
#pragma omp simd reduction(min : least)
    for (int64_t i = 0; i < count; i++) {
        const real size = sign * entries[i] > 0 ? sign * entries[i] : REAL_MAX;
        least = size < least ? size : least;
    }
    return least;
}

static real least_rate(matrix p) {
    real least = REAL_MAX;
    for (int64_t k = 0; k < p.rows; k++) {
        const scalar *line = p.data + k * p.stride;
        least = REAL_MATH(fmin)(least, least_positive(line, k, 1));
        least = REAL_MATH(fmin)(least, least_positive(line + k + 1, p.rows - k - 1, 1));
    }
    return least;
}

/* The first underflow would have been that of a rate, or of a product of entries that were still
 * right, and which the factors hold. */
bool TYPED(nothing_underflowed)(matrix factors, matrix p, const int64_t *shifts, scalar *scratch) {
    const int64_t n = factors.rows;
    const real safe = (real)largest_loss(n), rate = least_rate(p);
    real *least_probability = scratch; /* in each column of L */
    for (int64_t j = 0; j < n; j++) {
        const scalar *column = at(factors, 0, j);
        real near_end = 0;
#pragma omp simd reduction(+ : near_end)
        for (int64_t k = 0; k < j; k++)
            near_end += (real)((column[k] > 0) & (column[k] * least_probability[k] < safe));
        if (near_end > 0 || ldexp(rate, (int)shifts[j]) < safe)
            return false;
        least_probability[j] = REAL_MATH(fmin)(least_positive(column + j + 1, n - j - 1, -1), 1);
    }
    return true;
}
