/* |A - LU| / |A|, by strips of columns. LU is formed before A is subtracted: taking its terms from
 * A one by one would repeat the rounding errors of the elimination, and so hide them. */
#include "band/residual.h"

#include "arithmetic/arithmetic.h"
#include "band/terms.h"
#include "base/arena.h"
#include "base/error.h"

enum { NARROWEST_STRIP = 8, WIDEST_STRIP = 128 };

/* A sum of squares, as unit^2 sum, which neither overflows nor underflows. */
typedef struct {
    double unit, sum;
} squares;

static void add_square(squares *s, scalar x) {
    const double size = largest_part(x);
    if (size == 0)
        return;
    if (size > s->unit) {
        s->sum *= (s->unit / size) * (s->unit / size);
        s->unit = size;
    }
    const double re = real_part(x) / s->unit, im = IS_COMPLEX ? imaginary_part(x) / s->unit : 0;
    s->sum += re * re + im * im;
}

typedef struct {
    band lu;
    const int64_t *column_of;
    matrix l, u, product;
} strip_work;

static void carve_strip(strip_work *work, arena *from, int64_t width) {
    const int64_t rows = min64(width + work->lu.below + work->lu.above, work->lu.rows);
    const int64_t terms = min64(rows, work->lu.cols);
    work->l = carve_matrix(from, rows, terms);
    work->u = carve_matrix(from, terms, width);
    work->product = carve_matrix(from, rows, width);
}

/* Minus L U in the columns from `first` to `end`, and the rows that the band has there. */
static matrix negated_product(const strip_work *work, int64_t first, int64_t end) {
    const band lu = work->lu;
    const int64_t top = band_top(lu, first), bottom = band_bottom(lu, end - 1);
    int64_t terms = 0;
    for (int64_t row = top; row < bottom; row++) {
        const int64_t column = work->column_of[row];
        if (column >= end)
            continue;
        scalar *l = at(work->l, 0, terms);
        TYPED(fill)(dense(l, bottom - top, 1, false), 0);
        l[row - top] = 1;
        for (int64_t i = row + 1; i < band_bottom(lu, column); i++)
            l[i - top] = work->column_of[i] > column ? *band_at(lu, i, column) : 0;
        for (int64_t j = first; j < end; j++)
            *at(work->u, terms, j - first) =
                j >= column && is_in_band(lu, row, j) ? *band_at(lu, row, j) : 0;
        terms++;
    }
    const matrix product = block(work->product, 0, 0, bottom - top, end - first);
    TYPED(fill)(product, 0);
    if (terms > 0)
        TYPED(active_kernels)
    ()->update(block(work->l, 0, 0, product.rows, terms), block(work->u, 0, 0, terms, product.cols),
               product);
    return product;
}

static ordlu_status measure(const strip_work *work, band a, double *residual) {
    squares original = {0}, difference = {0};
    for (int64_t first = 0; first < work->lu.cols; first += work->product.cols) {
        const int64_t end = min64(first + work->product.cols, work->lu.cols);
        const matrix product = negated_product(work, first, end);
        for (int64_t j = first, top = band_top(a, first); j < end; j++)
            for (int64_t i = band_top(a, j); i < band_bottom(a, j); i++) {
                add_square(&original, *band_at(a, i, j));
                add_square(&difference, *band_at(a, i, j) + *at(product, i - top, j - first));
            }
    }
    if (!isfinite(difference.sum))
        return ordlu_fail(ORDLU_ERROR_OVERFLOW, "the product of the factors overflows");
    if (original.sum == 0)
        original = (squares){1, 1};
    *residual = difference.unit / original.unit * sqrt(difference.sum / original.sum);
    return ORDLU_OK;
}

ordlu_status TYPED(band_residual)(const ordlu_factors *factors, band lu, band a, double *residual) {
    *residual = NAN;
    const int64_t width = min64(max64((lu.below + lu.above) / 2, NARROWEST_STRIP), WIDEST_STRIP);
    int64_t *column_of = TYPED(pivot_columns_of_rows)(factors, lu);
    strip_work work = {.lu = reached_band(lu), .column_of = column_of};
    arena measured = {NULL, 0};
    carve_strip(&work, &measured, width);
    void *memory = column_of ? malloc(bytes_needed(&measured)) : NULL;
    carve_strip(&work, &(arena){memory, 0}, width);
    const ordlu_status status = memory ? measure(&work, a, residual) : ordlu_fail_memory();
    free(memory);
    free(column_of);
    return status;
}
