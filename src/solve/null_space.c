#include "solve/checks.h"
#include "solve/order.h"
#include "solve/system.h"

ordlu_status TYPED(null_space)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                               ordlu_transpose op, scalar *basis, int64_t ldbasis) {
    linear_system system;
    ordlu_status status = TYPED(describe_system)(factors, lu, ldlu, op, &system);
    if (status != ORDLU_OK)
        return status;
    const int64_t nullity = system.core.unknowns - factors->rank;
    const matrix vectors = view(factors->layout, system.core.unknowns, nullity, basis, ldbasis);
    status = TYPED(check_output)("basis", vectors);
    if (status != ORDLU_OK || nullity == 0)
        return status;
    status = TYPED(open_system)(&system, min64(nullity, PANEL_WIDTH));
    if (status != ORDLU_OK)
        return status;
    for (int64_t j = 0; j < nullity; j += PANEL_WIDTH)
        TYPED(find_null_vectors)
    (&system, j, column_range(vectors, j, min64(j + PANEL_WIDTH, nullity)));
    TYPED(close_system)(&system);
    TYPED(conjugate_if)(system.conjugated, vectors);
    return TYPED(check_result)("basis", vectors);
}
