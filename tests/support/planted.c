#include "planted.h"

#include <stdlib.h>

#include "allocations.h"

/* Whether pivot t may move to (row, column) and keep the pattern's form in existence. In the
 * general form, pivot t keeps slot t. */
static bool may_lie_at(pivot_pattern pattern, int64_t t, int64_t row, int64_t column) {
    switch (pattern) {
    case PIVOTS_UPPER:
        return row <= column;
    case PIVOTS_LOWER:
        return column <= row;
    case PIVOTS_CROSSING:
        return t <= min64(row, column);
    default:
        return pattern == PIVOTS_ANYWHERE;
    }
}

static void swap_indices(int64_t *a, int64_t *b) {
    const int64_t first = *a;
    *a = *b;
    *b = first;
}

static int compare_columns(const void *left, const void *right) {
    const ordlu_pivot *p = left, *q = right;
    return (p->column > q->column) - (p->column < q->column);
}

/* Moves pivots to random rows and columns, where the pattern lets them. Entry t of `row` and
 * `column` belongs to pivot t; the entries past the rank are free. */
static void scatter(generator *random, pivot_pattern pattern, int64_t rank, int64_t rows,
                    int64_t *row, int64_t cols, int64_t *column) {
    for (int64_t move = 0; move < 4 * rank; move++) {
        const int64_t t = random_between(random, 0, rank - 1);
        const int64_t r = random_between(random, 0, rows - 1);
        const int64_t c = random_between(random, 0, cols - 1);
        if (may_lie_at(pattern, t, row[r], column[t]) &&
            (r >= rank || may_lie_at(pattern, r, row[t], column[r])))
            swap_indices(&row[t], &row[r]);
        if (may_lie_at(pattern, t, row[t], column[c]) &&
            (c >= rank || may_lie_at(pattern, c, row[c], column[t])))
            swap_indices(&column[t], &column[c]);
    }
}

ordlu_pivot *random_pivots(generator *random, int64_t rows, int64_t cols, int64_t rank,
                           pivot_pattern pattern) {
    int64_t *row = allocate(rows + cols, sizeof *row), *column = row + rows;
    for (int64_t k = 0; k < rows + cols; k++)
        row[k] = k < rows ? k : k - rows;
    if (pattern == PIVOTS_DIAGONAL) {
        random_subset(random, min64(rows, cols), rank, row);
        column = row;
    } else if (pattern == PIVOTS_RISING) {
        random_subset(random, rows, rank, row);
        random_subset(random, cols, rank, column);
    } else {
        scatter(random, pattern, rank, rows, row, cols, column);
    }
    ordlu_pivot *pivots = allocate(rank, sizeof *pivots);
    for (int64_t t = 0; t < rank; t++)
        pivots[t] = (ordlu_pivot){row[t], column[t]};
    qsort(pivots, (size_t)rank, sizeof *pivots, compare_columns);
    free(row);
    return pivots;
}

static scalar random_unit(generator *random) {
    const real sign = random_chance(random, 0.5) ? 1 : -1;
    return IS_COMPLEX && random_chance(random, 0.5) ? make_scalar(0, sign) : sign;
}

/* Fills a one-column matrix from its entry `first` on. */
static void plant_vector(generator *random, matrix vector, int64_t first, planted_entries entries) {
    const double length = (double)vector.rows;
    *at(vector, first, 0) = random_unit(random) * (real)random_between(random, 1, 2);
    for (int64_t i = first + 1; i < vector.rows; i++) {
        if (entries == ENTRIES_ROUNDED)
            *at(vector, i, 0) = random_scalar(random) / (real)(2 * sqrt(length));
        else if (random_chance(random, fmin(0.5, 2 / length)))
            *at(vector, i, 0) = random_unit(random);
    }
}

matrix planted_matrix(generator *random, int64_t rows, int64_t cols, const ordlu_pivot *pivots,
                      int64_t rank, planted_entries entries) {
    const matrix l = new_matrix(ORDLU_COL_MAJOR, rows, rank, 0);
    const matrix u = new_matrix(ORDLU_COL_MAJOR, rank, cols, 0);
    for (int64_t t = 0; t < rank; t++) {
        plant_vector(random, column_range(l, t, t + 1), pivots[t].row, entries);
        plant_vector(random, transposed(row_range(u, t, t + 1)), pivots[t].column, entries);
    }
    const matrix a = product(l, u);
    free_matrix(l);
    free_matrix(u);
    return a;
}

matrix random_planted_matrix(generator *random, int64_t rows, int64_t cols, int64_t rank,
                             pivot_pattern pattern, planted_entries entries) {
    ordlu_pivot *pivots = random_pivots(random, rows, cols, rank, pattern);
    const matrix a = planted_matrix(random, rows, cols, pivots, rank, entries);
    free(pivots);
    return a;
}
