#include "band_solve/sweeps.h"

#include "base/magnitude.h"

/* The l or the u of a term: `lead` at index `first`, and later entries up to `end`. */
typedef struct {
    scalar lead;
    const scalar *entries;
    int64_t first, end, step;
    const int64_t *pivot_column; /* of an l, whose column also holds the u of earlier terms */
    int64_t column;
} half_term;

/* The row of the pivot in this column, or -1. */
static int64_t pivot_row(const band_terms *terms, int64_t j) {
    const int64_t top = band_top(terms->lu, j), bottom = band_bottom(terms->lu, j);
    if (j < bottom && terms->pivot_column[j] == j)
        return j;
    for (int64_t i = top; i < bottom; i++)
        if (terms->pivot_column[i] == j)
            return i;
    return -1;
}

/* Returns whether column j has a pivot. */
static inline bool find_term(const band_terms *terms, int64_t j, half_term *f, half_term *g) {
    const band lu = terms->lu;
    const int64_t i = pivot_row(terms, j);
    if (i < 0)
        return false;
    const scalar *pivot = band_at(lu, i, j);
    const half_term l = {1, pivot, i, band_bottom(lu, j), lu.down, terms->pivot_column, j};
    const half_term u = {*pivot, pivot, j, band_bottom(band_transposed(lu), i), lu.right, NULL, j};
    *f = terms->transposing ? u : l;
    *g = terms->transposing ? l : u;
    return true;
}

static inline scalar entry_of(const half_term *h, int64_t k) {
    return h->pivot_column && h->pivot_column[k] < h->column ? 0
                                                             : h->entries[(k - h->first) * h->step];
}

static inline scalar over_lead(const half_term *h, scalar value) {
    return h->pivot_column ? value : value / h->lead;
}

void TYPED(list_band_terms)(band_terms *terms, const ordlu_factors *factors, int64_t *memory) {
    terms->pivot_column = memory;
    terms->is_regular = factors->rank == factors->rows && factors->rank == factors->cols;
    for (int64_t i = 0; i < factors->rows; i++)
        memory[i] = factors->cols;
    for (int64_t t = 0; t < factors->rank; t++) {
        memory[factors->pivots[t].row] = factors->pivots[t].column;
        terms->is_regular &= factors->pivots[t].row == factors->pivots[t].column;
    }
}

void TYPED(band_forward)(const band_terms *terms, scalar *y) {
    half_term f, g;
    for (int64_t j = 0; j < terms->lu.cols; j++) {
        if (!find_term(terms, j, &f, &g))
            continue;
        const scalar coefficient = y[f.first] = over_lead(&f, y[f.first]);
        for (int64_t k = f.first + 1; k < f.end; k++)
            y[k] -= times(entry_of(&f, k), coefficient);
    }
}

void TYPED(band_backward)(const band_terms *terms, const scalar *y, matrix x) {
    const int64_t step = x.row_major ? x.stride : 1;
    half_term f, g;
    for (int64_t j = terms->lu.cols - 1; j >= 0; j--) {
        if (!find_term(terms, j, &f, &g))
            continue;
        scalar sum = y ? y[f.first] : 0;
        for (int64_t k = g.end - 1; k > g.first; k--)
            sum -= times(entry_of(&g, k), x.data[k * step]);
        x.data[g.first * step] = over_lead(&g, sum);
    }
}

static inline scalar as_asked(bool sizes, scalar entry) {
    return sizes ? size_of(entry) : entry;
}

void TYPED(band_multiply)(const band_terms *terms, bool sizes, real floor, const scalar *x,
                          scalar *y) {
    for (int64_t i = 0; i < (terms->transposing ? terms->lu.cols : terms->lu.rows); i++)
        y[i] = floor;
    half_term f, g;
    for (int64_t j = 0; j < terms->lu.cols; j++) {
        if (!find_term(terms, j, &f, &g))
            continue;
        scalar sum = floor + times(as_asked(sizes, g.lead), x[g.first]);
        for (int64_t k = g.first + 1; k < g.end; k++)
            sum += times(as_asked(sizes, entry_of(&g, k)), x[k]);
        y[f.first] += times(as_asked(sizes, f.lead), sum);
        for (int64_t k = f.first + 1; k < f.end; k++)
            y[k] += times(as_asked(sizes, entry_of(&f, k)), sum);
    }
}
