#include "factors/accuracy.h"

#include <string.h>

#include "base/error.h"

static ordlu_status report_growth(const elimination *e, ordlu_factors *factors) {
    const scalar *of_l = at(e->noise.rows.largest, 0, LARGEST_ENTRY);
    const scalar *of_u = at(e->noise.columns.largest, 0, LARGEST_ENTRY);
    factors->growth = 0;
    for (int64_t t = 0; t < e->rank; t++) {
        if (!is_finite(of_l[t]) || !is_finite(of_u[t]))
            return ordlu_fail(ORDLU_ERROR_OVERFLOW,
                              "the factors overflow at the pivot in row %lld, column %lld "
                              "(counting from 1)",
                              (long long)e->pivots[t].row + 1, (long long)e->pivots[t].column + 1);
        const long double largest =
            (long double)largest_part(of_l[t]) * largest_part(of_u[t]) / e->largest_input;
        if (largest > factors->growth)
            factors->growth = largest > DBL_MAX ? INFINITY : (double)largest;
    }
    return ORDLU_OK;
}

/* As they are in any Hermitian matrix. */
static bool rows_are_columns(const ordlu_factors *factors) {
    return memcmp(factors->independent_rows, factors->independent_columns,
                  (size_t)factors->rank * sizeof(int64_t)) == 0;
}

ordlu_status TYPED(report_accuracy)(const elimination *e, ordlu_factors *factors) {
    ordlu_record_pivots(factors, e->pivots, e->rank);
    const bool keeps_symmetry = !e->seen.is_hermitian || e->rule == PIVOT_LARGEST ||
                                e->test.kind == ORDLU_ZERO_EXACT || rows_are_columns(factors);
    factors->certain = keeps_symmetry && TYPED(is_certain)(&e->test, &e->seen, &e->noise);
    const double dropped = e->seen.dropped.in[LEVEL_PART];
    factors->dropped = dropped == 0 ? 0 : dropped / e->largest_input;
    return report_growth(e, factors);
}
