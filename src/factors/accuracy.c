#include "factors/accuracy.h"

#include "base/error.h"

ordlu_status TYPED(report_accuracy)(const elimination *e, ordlu_factors *factors) {
    factors->certain = TYPED(is_certain)(&e->test);
    factors->growth = 0;
    for (int64_t t = 0; t < e->rank; t++) {
        if (!is_finite(e->largest_of_l[t]) || !is_finite(e->largest_of_u[t]))
            return ordlu_fail(ORDLU_ERROR_OVERFLOW,
                              "the factors overflow at the pivot in row %lld, column %lld "
                              "(counting from 1)",
                              (long long)e->pivots[t].row + 1, (long long)e->pivots[t].column + 1);
        const long double largest = (long double)largest_part(e->largest_of_l[t]) *
                                    largest_part(e->largest_of_u[t]) / e->largest_input;
        if (largest > factors->growth)
            factors->growth = largest > DBL_MAX ? INFINITY : (double)largest;
    }
    return ORDLU_OK;
}
