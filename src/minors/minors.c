/* ordlu_?log_determinant and ordlu_?log_minors. A leading block of order k is nonsingular when the
 * first k pivots lie inside it. Its determinant is then their product, with the sign of the
 * permutation that takes their rows to their columns. */
#include <inttypes.h>
#include <stdlib.h>

#include "base/band.h"
#include "base/error.h"
#include "solve/checks.h"

/* (re + i im) 2^exponent, which no number of factors takes out of range */
typedef struct {
    double re, im;
    int64_t exponent;
} wide_product;

typedef struct {
    const ordlu_factors *factors;
    band lu;
    int64_t *column_of_row; /* NULL where every pivot is on the diagonal */
    wide_product product;   /* of the first `order` pivots */
    int64_t order;
} leading_block;

static wide_product normalized(double re, double im, int64_t exponent) {
    int own = 0;
    if (!IS_COMPLEX) {
        re = frexp(re, &own);
        return (wide_product){re, 0, exponent + own};
    }
    (void)frexp(fmax(fabs(re), fabs(im)), &own);
    return (wide_product){ldexp(re, -own), ldexp(im, -own), exponent + own};
}

static wide_product times(wide_product a, scalar x) {
    const wide_product b = normalized(real_part(x), imaginary_part(x), a.exponent);
    return normalized(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re, b.exponent);
}

static void write_polar(wide_product x, scalar *sign, double *logarithm) {
    const double size = IS_COMPLEX ? hypot(x.re, x.im) : fabs(x.re);
    if (size == 0) {
        *sign = 0;
        *logarithm = -INFINITY;
        return;
    }
    *sign = make_scalar((real)(x.re / size), (real)(x.im / size));
    /* Near 1 the two logarithms would cancel. */
    *logarithm = llabs(x.exponent) <= 2 ? log(ldexp(size, (int)x.exponent))
                                        : log(size) + (double)x.exponent * log(2);
}

/* Where the packed array keeps the value of a pivot. Clearing crossings leaves it as it is. */
static ordlu_pivot place_of(const ordlu_factors *factors, int64_t index) {
    const ordlu_pivot pivot = factors->pivots[index];
    if (factors->is_band)
        return pivot;
    return (ordlu_pivot){slot_of(factors, index),
                         factors->form == ORDLU_FORM_TWO_SIDED ? index : pivot.column};
}

/* Takes in the pivots up to `order`, which lie inside the block of that order. */
static void grow(leading_block *b, int64_t order) {
    for (int64_t t = b->order; t < order; t++) {
        const ordlu_pivot place = place_of(b->factors, t);
        b->product = times(b->product, *band_at(b->lu, place.row, place.column));
    }
    for (int64_t i = b->order, *columns = b->column_of_row; columns && i < order; i++) {
        while (columns[i] != i) {
            const int64_t j = columns[i];
            columns[i] = columns[j];
            columns[j] = j;
            b->product = (wide_product){-b->product.re, -b->product.im, b->product.exponent};
        }
    }
    b->order = order;
}

/* Starts at the block of order 0. After ORDLU_OK, free `column_of_row`. */
static ordlu_status start_block(const ordlu_factors *factors, band lu, leading_block *b) {
    *b = (leading_block){factors, lu, NULL, {1, 0, 0}, 0};
    const ordlu_pivot *pivots = factors->pivots;
    bool is_diagonal = true;
    for (int64_t t = 0; t < factors->rank; t++) {
        const ordlu_pivot place = place_of(factors, t);
        const scalar value = *band_at(lu, place.row, place.column);
        if (!is_finite(value))
            return TYPED(fail_not_finite)("lu", place, value);
        is_diagonal = is_diagonal && pivots[t].row == pivots[t].column;
    }
    if (is_diagonal)
        return ORDLU_OK;
    b->column_of_row = malloc((size_t)factors->rank * sizeof *b->column_of_row);
    if (!b->column_of_row)
        return ordlu_fail_memory();
    for (int64_t t = 0; t < factors->rank; t++)
        if (pivots[t].row < factors->rank)
            b->column_of_row[pivots[t].row] = pivots[t].column;
    return ORDLU_OK;
}

ordlu_status TYPED(log_determinant)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                                    scalar *sign, double *logarithm) {
    coefficients packed = {0};
    ordlu_status status = TYPED(check_packed)(factors, lu, ldlu, &packed);
    if (status != ORDLU_OK)
        return status;
    if (factors->rows != factors->cols)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                          "A is %" PRId64 " x %" PRId64 "; only a square matrix has a determinant",
                          factors->rows, factors->cols);
    if (!sign || !logarithm)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "%s is NULL", sign ? "logarithm" : "sign");
    leading_block whole = {0};
    if (factors->rank == factors->rows) {
        status = start_block(factors, packed.entries, &whole);
        if (status != ORDLU_OK)
            return status;
        grow(&whole, factors->rows);
        free(whole.column_of_row);
    }
    write_polar(whole.product, sign, logarithm);
    return ORDLU_OK;
}

ordlu_status TYPED(log_minors)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                               scalar *signs, double *logarithms) {
    coefficients packed = {0};
    ordlu_status status = TYPED(check_packed)(factors, lu, ldlu, &packed);
    if (status != ORDLU_OK)
        return status;
    if (exchanges_rows(factors->form))
        return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                          "the %s form exchanges rows, which loses the leading minors",
                          factors->form == ORDLU_FORM_PIVOTED ? "pivoted" : "two-sided");
    const int64_t count = min64(factors->rows, factors->cols);
    if (count > 0 && (!signs || !logarithms))
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "%s is NULL", signs ? "logarithms" : "signs");
    leading_block leading;
    status = start_block(factors, packed.entries, &leading);
    if (status != ORDLU_OK)
        return status;
    for (int64_t k = 0, farthest = 0; k < count; k++) {
        if (k < factors->rank)
            farthest = max64(farthest, max64(factors->pivots[k].row, factors->pivots[k].column));
        const bool is_singular = k >= factors->rank || farthest > k;
        if (!is_singular)
            grow(&leading, k + 1);
        write_polar(is_singular ? (wide_product){0} : leading.product, signs + k, logarithms + k);
    }
    free(leading.column_of_row);
    return ORDLU_OK;
}
