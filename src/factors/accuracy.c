#include "factors/accuracy.h"

#include <string.h>

#include "base/error.h"

/* As they are in any Hermitian matrix. */
static bool rows_are_columns(const ordlu_factors *factors) {
    return memcmp(factors->independent_rows, factors->independent_columns,
                  (size_t)factors->rank * sizeof(int64_t)) == 0;
}

ordlu_status TYPED(report_accuracy)(const elimination *e, ordlu_factors *factors) {
    ordlu_record_pivots(factors, factors->pivots, TYPED(list_pivots)(e, factors->pivots));
    const bool keeps_symmetry =
        !e->seen.is_hermitian || e->test.kind == ORDLU_ZERO_EXACT || rows_are_columns(factors);
    factors->certain = keeps_symmetry && TYPED(is_certain)(&e->test, &e->seen, &e->noise, e->rank);
    factors->is_hermitian = e->seen.is_hermitian;
    const double dropped = e->seen.dropped.in[LEVEL_PART];
    factors->dropped = dropped == 0 ? 0 : dropped / e->largest_input;
    const int64_t finite =
        TYPED(measure_growth)(&e->noise, e->rank, e->largest_input, &factors->growth);
    if (finite == e->rank)
        return ORDLU_OK;
    return ordlu_fail(
        ORDLU_ERROR_OVERFLOW,
        "the factors overflow at the pivot in row %lld, column %lld (counting from 1)",
        (long long)e->pivots[finite].row + 1, (long long)e->pivots[finite].column + 1);
}
