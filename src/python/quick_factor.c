#include "python/quick_factor.h"

#include <float.h>
#include <stdlib.h>
#include <tgmath.h>

#include "typed/typed.h"

enum { LANES = 8 };

static int64_t min64(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static real larger(real x, real y) {
    return x > y ? x : y;
}

/* Raises each of `maxima` to the magnitude of its entry. NaN is skipped. */
static void raise_maxima(real *restrict maxima, const real *restrict x, int64_t count) {
    for (int64_t i = 0; i < count; i++)
        maxima[i] = larger(fabs(x[i]), maxima[i]);
}

static real largest(const real *x, int64_t count) {
    real lanes[LANES] = {0}, result = 0;
    int64_t i = 0;
    for (; i + LANES <= count; i += LANES)
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++)
            lanes[lane] = larger(fabs(x[i + lane]), lanes[lane]);
    for (; i < count; i++)
        result = larger(fabs(x[i]), result);
    for (int lane = 0; lane < LANES; lane++)
        result = larger(lanes[lane], result);
    return result;
}

static real size_at(const real *lu, int64_t length, int64_t line, int64_t i) {
    const real *entry = lu + REALS * (line * length + i);
    return larger(fabs(entry[0]), fabs(entry[REALS - 1]));
}

static bool has_nan(const real *x, int64_t count) {
    real found = 0;
    for (int64_t i = 0; i < count; i++)
        found = isnan(x[i]) ? 1 : found;
    return found != 0;
}

typedef struct {
    double largest;    /* entry of any term l u'; NaN if the factors hold one */
    double subtracted; /* a bound on the sum of what was taken from any one pivot */
} term_sizes;

/* One of l and u lies along a stored line, and the other across the later lines, so the lines are
 * read from the last to the first. */
static term_sizes measure_terms(const real *lu, bool row_major, int64_t lines, int64_t length) {
    const int64_t terms = min64(lines, length);
    real *across = calloc((size_t)(REALS * terms), sizeof *across);
    if (!across)
        return (term_sizes){NAN, NAN};
    double result = 0, subtracted = 0;
    for (int64_t k = lines - 1; k >= 0 && !isnan(result); k--) {
        const real *line = lu + REALS * k * length;
        raise_maxima(across, line, REALS * min64(k, terms));
        if (k < terms) {
            const real crossing = larger(across[REALS * k], across[REALS * k + REALS - 1]);
            const real along = largest(line + REALS * (k + 1), REALS * (length - k - 1));
            const double l = larger(1, row_major ? crossing : along);
            const double u = larger(size_at(lu, length, k, k), row_major ? along : crossing);
            result = l * u > result ? l * u : result;
            subtracted += (double)crossing * along;
        }
        if (has_nan(line, REALS * length))
            result = NAN;
    }
    free(across);
    return (term_sizes){result, subtracted};
}

/* Whether some pivot lost half its digits to cancellation, as one that should be zero does. Scaling
 * rows or columns does not change that. The bound spares most matrices the strided reads. */
static bool has_cancelled_pivot(const real *lu, int64_t terms, int64_t length, double bound) {
    const double half_the_digits = sqrt(sizeof(real) == sizeof(float) ? FLT_EPSILON : DBL_EPSILON);
    for (int64_t k = 1; k < terms; k++) {
        const double pivot = size_at(lu, length, k, k);
        if (pivot > half_the_digits * bound)
            continue;
        double subtracted = 0;
        for (int64_t j = 0; j < k; j++)
            subtracted += (double)size_at(lu, length, k, j) * size_at(lu, length, j, k);
        if (pivot <= half_the_digits * subtracted)
            return true;
    }
    return false;
}

double TYPED(quick_factor)(int layout, int64_t m, int64_t n, void *a) {
    if (m == 0 || n == 0 || m != (ordlu_int)m || n != (ordlu_int)n)
        return NAN;
    const bool row_major = layout == ORDLU_ROW_MAJOR;
    const int64_t lines = row_major ? m : n, length = row_major ? n : m;
    const double largest_of_a = largest(a, REALS * m * n);
    if (TYPED(getrfnp)(layout, (ordlu_int)m, (ordlu_int)n, a, (ordlu_int)length) != 0)
        return NAN;
    const term_sizes sizes = measure_terms(a, row_major, lines, length);
    if (!isfinite(sizes.largest) || has_cancelled_pivot(a, min64(m, n), length, sizes.subtracted))
        return NAN;
    return sizes.largest / largest_of_a;
}
