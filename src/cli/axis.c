#include "cli/axis.h"

axis rows_of(const io_matrix *a, const ordlu_factors *factors) {
    return (axis){.a = a,
                  .is_rows = true,
                  .in_order = true,
                  .count = a->rows,
                  .rank = ordlu_rank(factors),
                  .independent = ordlu_independent_rows(factors),
                  .names = a->row_names};
}

axis columns_from(const io_matrix *a, int64_t rank, const int64_t *independent, bool in_order) {
    return (axis){.a = a,
                  .in_order = in_order,
                  .count = a->columns,
                  .rank = rank,
                  .independent = independent,
                  .names = a->column_names};
}

bool is_dependent(const axis *lines, int64_t line) {
    int64_t low = 0, high = lines->rank;
    while (low < high) {
        const int64_t middle = low + (high - low) / 2;
        if (lines->independent[middle] < line)
            low = middle + 1;
        else
            high = middle;
    }
    return low == lines->rank || lines->independent[low] != line;
}

line_kind kind_of(const axis *lines, int64_t line) {
    if (!is_dependent(lines, line))
        return INDEPENDENT;
    if (lines->rank == 0 || (lines->in_order && line < lines->independent[0]))
        return ZERO;
    /* A row of a band is a column of its transpose, of which only the shape is needed. */
    const io_matrix *a = lines->a;
    const io_matrix transpose = {
        .rows = a->columns, .is_band = a->is_band, .below = a->above, .above = a->below};
    const io_matrix *shape = lines->is_rows ? &transpose : a;
    for (int64_t k = io_first_row(shape, line); k < io_end_row(shape, line); k++)
        if ((lines->is_rows ? entry_of(a, line, k) : entry_of(a, k, line)) != 0)
            return COMBINATION;
    return ZERO;
}
