/* The result of an elimination: its pivots, and all that follows from counting them. */
#ifndef ORDLU_FACTORS_FACTORS_H
#define ORDLU_FACTORS_FACTORS_H

#include "ordlu.h"

/* The forms that may not exist. */
enum { FORM_COUNT = 3 };

struct ordlu_factors {
    int layout;
    char scalar_letter; /* of the packed factors; 0 where there are none to use */
    int64_t rows, cols, rank;
    bool is_band; /* the packed array and A are in band storage, with these half-bandwidths */
    int64_t kl, ku;
    ordlu_form form;
    ordlu_pivot *pivots; /* in the general form's slot order, or the order of elimination */
    int64_t *independent_rows, *independent_columns;
    ordlu_witness witness[FORM_COUNT]; /* k is 0 where the form exists */
    bool certain;
    bool is_hermitian; /* as the zero test took it */
    double growth, dropped;
};

/* The bytes of a result with room for min(rows, cols) pivots, and such a result set up in them. */
size_t ordlu_factors_size(int64_t rows, int64_t cols);
ordlu_factors *ordlu_place_factors(void *memory, int layout, int64_t rows, int64_t cols,
                                   ordlu_form form);

/* The same from malloc, or NULL. */
ordlu_factors *ordlu_new_factors(int layout, int64_t rows, int64_t cols, ordlu_form form);

/* Fills in the rank, pivots, independent indices and witnesses from pivots in the order found,
 * which may be factors->pivots. */
void ordlu_record_pivots(ordlu_factors *factors, const ordlu_pivot *pivots, int64_t rank);

/* The same for a full diagonal. */
void ordlu_record_diagonal(ordlu_factors *factors);

/* Lists all rows of A, or all its columns, in the order of the pivots, with the others last. */
void ordlu_list_in_order(const ordlu_factors *factors, bool rows, int64_t *order);

/* What a LAPACK-style routine returns for these pivots, of the columns up to `end_column`. */
int64_t ordlu_lapack_info(const ordlu_factors *factors, int64_t end_column);

/* These forms always exist, and are packed in the order of their pivots. */
static inline bool exchanges_rows(ordlu_form form) {
    return form == ORDLU_FORM_PIVOTED || form == ORDLU_FORM_TWO_SIDED;
}

static inline bool has_slot_per_pivot(const ordlu_factors *factors) {
    return factors->form == ORDLU_FORM_GENERAL || exchanges_rows(factors->form);
}

/* The slot of factors->pivots[index] in the requested form. */
static inline int64_t slot_of(const ordlu_factors *factors, int64_t index) {
    if (has_slot_per_pivot(factors))
        return index;
    const ordlu_pivot pivot = factors->pivots[index];
    return factors->form == ORDLU_FORM_UNIT_LOWER ? pivot.row : pivot.column;
}

#endif
