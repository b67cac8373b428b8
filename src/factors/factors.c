#include "factors/factors.h"

#include <math.h>
#include <stdlib.h>

#include "base/index.h"

#define TEXT_OF(x) #x
#define VERSION_TEXT(major, minor, patch) TEXT_OF(major) "." TEXT_OF(minor) "." TEXT_OF(patch)

const char *ordlu_version(void) {
    return VERSION_TEXT(ORDLU_VERSION_MAJOR, ORDLU_VERSION_MINOR, ORDLU_VERSION_PATCH);
}

size_t ordlu_factors_size(int64_t rows, int64_t cols) {
    return sizeof(ordlu_factors) +
           (size_t)min64(rows, cols) * (sizeof(ordlu_pivot) + 2 * sizeof(int64_t));
}

ordlu_factors *ordlu_place_factors(void *memory, int layout, int64_t rows, int64_t cols,
                                   ordlu_form form) {
    const int64_t most = min64(rows, cols);
    ordlu_factors *factors = memory;
    *factors = (ordlu_factors){
        .layout = layout, .rows = rows, .cols = cols, .form = form, .growth = NAN, .dropped = NAN};
    factors->pivots = (ordlu_pivot *)(factors + 1);
    factors->independent_rows = (int64_t *)(factors->pivots + most);
    factors->independent_columns = factors->independent_rows + most;
    return factors;
}

ordlu_factors *ordlu_new_factors(int layout, int64_t rows, int64_t cols, ordlu_form form) {
    void *memory = malloc(ordlu_factors_size(rows, cols));
    return memory ? ordlu_place_factors(memory, layout, rows, cols, form) : NULL;
}

void ordlu_free(ordlu_factors *factors) {
    free(factors);
}

static int compare_indices(const void *left, const void *right) {
    const int64_t a = *(const int64_t *)left, b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

static int compare_general_slots(const void *left, const void *right) {
    const ordlu_pivot *p = left, *q = right;
    const int64_t keys[3][2] = {{min64(p->row, p->column), min64(q->row, q->column)},
                                {max64(p->row, p->column), max64(q->row, q->column)},
                                {p->row, q->row}};
    for (int k = 0; k < 3; k++)
        if (keys[k][0] != keys[k][1])
            return compare_indices(&keys[k][0], &keys[k][1]);
    return 0;
}

/* A term fits its slot unless the slot lies past its pivot's row or column. The pivots rise in
 * min(row, column), so the first that does not fit gives the smallest k. */
static ordlu_witness witness_against(ordlu_factors factors, ordlu_form form) {
    factors.form = form;
    int64_t k = 0;
    for (int64_t t = 0; t < factors.rank && k == 0; t++) {
        const int64_t last_slot = min64(factors.pivots[t].row, factors.pivots[t].column);
        if (slot_of(&factors, t) > last_slot)
            k = last_slot + 1;
    }
    ordlu_witness witness = {k, k, k, k};
    for (int64_t t = 0; t < factors.rank && k > 0; t++) {
        const ordlu_pivot pivot = factors.pivots[t];
        witness.nullity_leading -= pivot.row < k && pivot.column < k;
        witness.nullity_columns -= pivot.column < k;
        witness.nullity_rows -= pivot.row < k;
    }
    return witness;
}

void ordlu_record_pivots(ordlu_factors *factors, const ordlu_pivot *pivots, int64_t rank) {
    bool rows_rise = true, is_diagonal = true;
    factors->rank = rank;
    for (int64_t t = 0; t < rank; t++) {
        factors->pivots[t] = pivots[t];
        factors->independent_rows[t] = pivots[t].row;
        factors->independent_columns[t] = pivots[t].column;
        rows_rise = rows_rise && (t == 0 || pivots[t - 1].row < pivots[t].row);
        is_diagonal = is_diagonal && pivots[t].row == pivots[t].column;
    }
    if (!rows_rise)
        qsort(factors->independent_rows, (size_t)rank, sizeof(int64_t), compare_indices);
    if (factors->form == ORDLU_FORM_TWO_SIDED)
        qsort(factors->independent_columns, (size_t)rank, sizeof(int64_t), compare_indices);
    if (exchanges_rows(factors->form) || is_diagonal)
        return;
    if (!rows_rise)
        qsort(factors->pivots, (size_t)rank, sizeof *pivots, compare_general_slots);
    for (int form = 0; form < FORM_COUNT; form++)
        factors->witness[form] = witness_against(*factors, (ordlu_form)form);
}

void ordlu_record_diagonal(ordlu_factors *factors) {
    const int64_t rank = factors->rank = min64(factors->rows, factors->cols);
    for (int64_t t = 0; t < rank; t++) {
        factors->pivots[t] = (ordlu_pivot){t, t};
        factors->independent_rows[t] = factors->independent_columns[t] = t;
    }
}

void ordlu_list_in_order(const ordlu_factors *factors, bool rows, int64_t *order) {
    const int64_t *with_pivot = rows ? factors->independent_rows : factors->independent_columns;
    for (int64_t t = 0; t < factors->rank; t++)
        order[t] = rows ? factors->pivots[t].row : factors->pivots[t].column;
    int64_t passed = 0;
    for (int64_t i = 0; i < (rows ? factors->rows : factors->cols); i++) {
        if (passed < factors->rank && with_pivot[passed] == i)
            passed++;
        else
            order[factors->rank + i - passed] = i;
    }
}

int64_t ordlu_lapack_info(const ordlu_factors *factors, int64_t end_column) {
    const int64_t witness = factors->witness[ORDLU_FORM_UNIT_LOWER].k;
    if (witness > 0)
        return min64(factors->rows, factors->cols) + witness;
    for (int64_t k = 0; k < min64(factors->rows, end_column); k++)
        if (k == factors->rank || factors->independent_columns[k] != k)
            return k + 1;
    return 0;
}

int64_t ordlu_rank(const ordlu_factors *factors) {
    return factors ? factors->rank : -1;
}

bool ordlu_exists(const ordlu_factors *factors, ordlu_form form) {
    if (!factors || exchanges_rows(form))
        return factors;
    return !exchanges_rows(factors->form) && (unsigned)form < FORM_COUNT &&
           factors->witness[form].k == 0;
}

const ordlu_witness *ordlu_find_witness(const ordlu_factors *factors, ordlu_form form) {
    if (!factors || (unsigned)form >= FORM_COUNT || factors->witness[form].k == 0)
        return NULL;
    return &factors->witness[form];
}

const ordlu_pivot *ordlu_pivots(const ordlu_factors *factors) {
    return factors ? factors->pivots : NULL;
}

const int64_t *ordlu_independent_rows(const ordlu_factors *factors) {
    return factors ? factors->independent_rows : NULL;
}

const int64_t *ordlu_independent_columns(const ordlu_factors *factors) {
    return factors ? factors->independent_columns : NULL;
}

bool ordlu_certain(const ordlu_factors *factors) {
    return factors && factors->certain;
}

double ordlu_growth(const ordlu_factors *factors) {
    return factors ? factors->growth : NAN;
}

double ordlu_dropped(const ordlu_factors *factors) {
    return factors ? factors->dropped : NAN;
}

int64_t ordlu_slots(const ordlu_factors *factors) {
    if (!factors)
        return -1;
    return has_slot_per_pivot(factors) ? factors->rank : min64(factors->rows, factors->cols);
}
