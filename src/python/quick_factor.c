#include "quick_factor.h"

#include <stdlib.h>

#include "index.h"
#include "ordlu.h"
#include "scalar.h"

enum { LANES = 8 };

static real larger(real x, real y) {
    return x > y ? x : y;
}

/* Raises each of `maxima` to the magnitude of its entry. NaN is skipped. */
static void raise_maxima(real *restrict maxima, const real *restrict x, int64_t count) {
    for (int64_t i = 0; i < count; i++)
        maxima[i] = larger(REAL_MATH(fabs)(x[i]), maxima[i]);
}

static real largest(const real *x, int64_t count) {
    real lanes[LANES] = {0}, result = 0;
    int64_t i = 0;
    for (; i + LANES <= count; i += LANES)
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++)
            lanes[lane] = larger(REAL_MATH(fabs)(x[i + lane]), lanes[lane]);
    for (; i < count; i++)
        result = larger(REAL_MATH(fabs)(x[i]), result);
    for (int lane = 0; lane < LANES; lane++)
        result = larger(lanes[lane], result);
    return result;
}

static bool has_nan(const real *x, int64_t count) {
    real found = 0;
    for (int64_t i = 0; i < count; i++)
        found = isnan(x[i]) ? 1 : found;
    return found != 0;
}

/* The largest entry of any term l u'. One of l and u lies along a stored line, and the other across
 * the later lines, so the lines are read from the last to the first. */
static double largest_term(const real *lu, bool row_major, int64_t lines, int64_t length) {
    const int64_t terms = min64(lines, length);
    real *across = calloc((size_t)terms, sizeof(scalar));
    if (!across)
        return NAN;
    double result = 0;
    for (int64_t k = lines - 1; k >= 0 && !isnan(result); k--) {
        const real *line = lu + PARTS * k * length;
        raise_maxima(across, line, PARTS * min64(k, terms));
        if (k < terms) {
            const real crossing = larger(across[PARTS * k], across[PARTS * k + IS_COMPLEX]);
            const real along = largest(line + PARTS * (k + 1), PARTS * (length - k - 1));
            const double l = larger(1, row_major ? crossing : along);
            const double u = larger(largest(line + PARTS * k, PARTS), row_major ? along : crossing);
            result = l * u > result ? l * u : result;
        }
        if (has_nan(line, PARTS * length))
            result = NAN;
    }
    free(across);
    return result;
}

double TYPED(quick_factor)(int layout, int64_t m, int64_t n, void *a) {
    if (m == 0 || n == 0 || m != (ordlu_int)m || n != (ordlu_int)n)
        return NAN;
    const bool row_major = layout == ORDLU_ROW_MAJOR;
    const int64_t lines = row_major ? m : n, length = row_major ? n : m;
    const double largest_of_a = largest(a, PARTS * m * n);
    if (TYPED(getrfnp)(layout, (ordlu_int)m, (ordlu_int)n, a, (ordlu_int)length) != 0)
        return NAN;
    return largest_term(a, row_major, lines, length) / largest_of_a;
}
