#include "factors/accuracy.h"

#include <string.h>

#include "base/error.h"

/* As they are in any Hermitian matrix. */
static bool rows_are_columns(const ordlu_factors *factors) {
    return memcmp(factors->independent_rows, factors->independent_columns,
                  (size_t)factors->rank * sizeof(int64_t)) == 0;
}

void TYPED(report_evidence)(const zero_test *test, const evidence *seen, scaled_growths grown,
                            real largest_input, ordlu_factors *factors) {
    const bool keeps_symmetry =
        !seen->is_hermitian || test->kind == ORDLU_ZERO_EXACT || rows_are_columns(factors);
    factors->certain = keeps_symmetry && TYPED(keeps_contract)(test, seen, grown);
    factors->is_hermitian = seen->is_hermitian;
    const double dropped = seen->dropped.in[LEVEL_PART];
    factors->dropped = dropped == 0 ? 0 : dropped / largest_input;
}

ordlu_status TYPED(fail_overflow)(ordlu_pivot where) {
    return ordlu_fail(
        ORDLU_ERROR_OVERFLOW,
        "the factors overflow at the pivot in row %lld, column %lld (counting from 1)",
        (long long)where.row + 1, (long long)where.column + 1);
}

ordlu_status TYPED(report_accuracy)(const elimination *e, ordlu_factors *factors) {
    ordlu_record_pivots(factors, factors->pivots, TYPED(list_pivots)(e, factors->pivots));
    scaled_growths grown = {0};
    if (e->seen.took_zero)
        grown = (scaled_growths){TYPED(scaled_growth)(&e->noise, e->seen.terms_before_zero),
                                 TYPED(scaled_growth)(&e->noise, e->rank)};
    TYPED(report_evidence)(&e->test, &e->seen, grown, e->largest_input, factors);
    const int64_t finite =
        TYPED(measure_growth)(&e->noise, e->rank, e->largest_input, &factors->growth);
    return finite == e->rank ? ORDLU_OK : TYPED(fail_overflow)(e->pivots[finite]);
}
