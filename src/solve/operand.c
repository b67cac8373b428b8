#include "solve/operand.h"

static bool is_run(const int64_t *indices, int64_t count) {
    int64_t differs = 0;
#pragma omp simd reduction(| : differs)
    for (int64_t k = 0; k < count; k++)
        differs |= (indices[k] - k) ^ indices[0];
    return differs == 0;
}

/* No entry may fall on the diagonal of `stored` or in the other factor. */
bool TYPED(find_in_place)(operand a, matrix *found) {
    const int64_t *rows = a.row_order + a.first_row, *columns = a.column_order + a.first_column;
    if (rows[0] <= columns[a.cols - 1] || !is_run(rows, a.rows) || !is_run(columns, a.cols))
        return false;
    *found = block(a.stored, rows[0], columns[0], a.rows, a.cols);
    return true;
}

bool TYPED(find_triangle_in_place)(operand t, matrix *found, bool *unit) {
    const int64_t *rows = t.row_order + t.first_row, *slots = t.column_order + t.first_column;
    if (!is_run(rows, t.rows) || !is_run(slots, t.cols))
        return false;
    *found = block(t.stored, rows[0], slots[0], t.rows, t.cols);
    *unit = t.kind == OPERAND_L && rows[0] == slots[0];
    return true;
}

/* Puts in the zeros and ones that packing leaves out. */
static void complete_factor(operand a, matrix to) {
    for (int64_t i = 0; i < a.rows; i++) {
        const int64_t row = a.row_order[a.first_row + i];
        for (int64_t j = a.cols - 1; j >= 0; j--) {
            const int64_t pivot = a.first_column + j, slot = a.column_order[pivot];
            if (slot < row)
                break;
            if (slot > row || a.kind == OPERAND_L)
                *at(to, i, j) = slot == row && a.row_order[pivot] == row ? 1 : 0;
        }
    }
}

void TYPED(gather_operand)(operand a, matrix to) {
    if (is_empty(to))
        return;
    const int64_t *rows = a.row_order + a.first_row, *columns = a.column_order + a.first_column;
    const bool by_rows = a.stored.row_major;
    const matrix source = as_stored(a.stored), target = by_rows ? transposed(to) : to;
    const int64_t *along = by_rows ? columns : rows, step = target.row_major ? target.stride : 1;
    for (int64_t k = 0; k < target.cols; k++) {
        const scalar *from = at(source, 0, by_rows ? rows[k] : columns[k]);
        scalar *line = at(target, 0, k);
        for (int64_t i = 0; i < target.rows; i++)
            line[i * step] = from[along[i]];
    }
    complete_factor(a, to);
}
