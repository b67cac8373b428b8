#include "arithmetic/subnormals.h"

/* Smaller matrices keep gradual underflow, and skip these checks. */
enum { LARGEST_UNCHECKED_ORDER = 128 };

static real fourth_root_of_range(void) {
    return REAL_MATH(sqrt)(REAL_MATH(sqrt)(REAL_MIN));
}

static bool square_underflows(scalar x) {
    return x != 0 && largest_part(x) < REAL_MATH(sqrt)(REAL_MIN);
}

bool TYPED(may_flush)(arithmetic math, matrix a) {
    if (a.rows != a.cols || a.rows <= LARGEST_UNCHECKED_ORDER)
        return false;
    bool decays = false;
    for (int64_t k = 1; k < a.rows && !decays; k++)
        decays = square_underflows(*at(a, k, 0)) || square_underflows(*at(a, 0, k));
    if (!decays)
        return false;
    const real least = fourth_root_of_range();
    for (int64_t k = 0; k < a.rows; k++)
        if (!(largest_part(*at(a, k, k)) >= least))
            return false;
    return TYPED(largest_entry)(math, a) <= 1 / least;
}

real TYPED(lifting_factor)(arithmetic math, matrix a) {
    const real tiny = fourth_root_of_range();
    if (min64(a.rows, a.cols) <= LARGEST_UNCHECKED_ORDER || !(largest_part(*a.data) < tiny))
        return 1;
    const real largest = TYPED(largest_entry)(math, a);
    if (!(largest < tiny && largest >= REAL_MIN))
        return 1;
    return REAL_MATH(scalbn)(1, -REAL_MATH(ilogb)(largest));
}

void TYPED(scale_all_but_lower)(matrix a, int64_t lower_columns, real factor) {
    const matrix stored = as_stored(a);
    for (int64_t k = 0; k < stored.cols; k++) {
        const int64_t first = a.row_major ? min64(k, lower_columns) : 0;
        const int64_t end = a.row_major || k >= lower_columns ? stored.rows : min64(k + 1, a.rows);
        scalar *line = at(stored, 0, k);
        for (int64_t i = first; i < end; i++)
            line[i] *= factor;
    }
}
