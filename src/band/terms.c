#include "band/terms.h"

#include <stdlib.h>

int64_t *TYPED(pivot_columns_of_rows)(const ordlu_factors *factors, band lu) {
    const int64_t rows = reached_band(lu).rows;
    int64_t *column_of = malloc((size_t)max64(rows, 1) * sizeof *column_of);
    if (!column_of)
        return NULL;
    for (int64_t i = 0; i < rows; i++)
        column_of[i] = INT64_MAX;
    for (int64_t t = 0; t < factors->rank; t++)
        column_of[factors->pivots[t].row] = factors->pivots[t].column;
    return column_of;
}
