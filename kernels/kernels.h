/* The register-level routines of one instruction set and scalar type. Every view is column-major.
 * Real division is exact wherever the quotient can be stored, so exact cancellations survive.
 * Complex division is exact where the products of the parts are, as for small integers. */
#ifndef ORDLU_KERNELS_H
#define ORDLU_KERNELS_H

#include "base/matrix.h"

/* The columns of the noise tables, which noise.h explains. A complex table holds a real factor in
 * both parts of an entry, and a real sum split between them. */
enum {
    NOISE_SCALE,
    NOISE_SIZE,
    NOISE_UNCANCELLED,
    NOISE_PROBE,
    NOISE_PROBES = 4,
    NOISE_FIELDS = NOISE_PROBE + NOISE_PROBES
};

/* The largest squared, scaled entry of a column, in two units. */
typedef struct {
    real over_size, over_error;
} loudness;

typedef struct {
    /* C -= A B */
    void (*update)(matrix a, matrix b, matrix c);
    /* B = inverse(L) B, with L unit lower triangular */
    void (*solve_lower)(matrix l, matrix b);
    /* B = B inverse(U), where every diagonal entry of U is_ordinary */
    void (*solve_upper)(matrix u, matrix b);
    /* Eliminates up to `steps` diagonal pivots and leaves the Schur complement. It stops somewhere
     * before the first that is not ordinary, and returns how many it did. */
    int64_t (*factor)(matrix a, int64_t steps);

    /* Raise the largest_part of largest[k] to that of any entry in column k, or in row k. NaN is
     * largest. Unless NULL, `weight` scales the entries along each, by the real in both parts. */
    void (*largest_by_column)(matrix a, const scalar *weight, scalar *largest);
    void (*largest_by_row)(matrix a, const scalar *weight, scalar *largest);

    /* Adds the noise of `terms` to `lines`. Each line is a row of `factor`, or each is a column. */
    void (*spread_to_rows)(matrix factor, matrix terms, matrix lines);
    void (*spread_to_columns)(matrix factor, matrix terms, matrix lines);
    loudness (*loudest)(const scalar *column, real column_scale, matrix lines);

    /* Replaces integers below 2^53 by their residues of least magnitude. NULL unless double. */
    void (*reduce)(matrix a, real modulus);

    /* The BLAS is faster for an update with more multiplications than this. */
    int64_t largest_update;
    /* The widest square that `factor` and the solves should take whole. */
    int64_t largest_block;
    /* Whether the BLAS's TRSM beats solve_lower. */
    bool blas_solves_faster;
} kernel_table;

extern const kernel_table TYPED(kernels_portable), TYPED(kernels_avx2), TYPED(kernels_avx512);

static inline real largest_part(scalar x) {
    const real re = REAL_MATH(fabs)(real_part(x)), im = REAL_MATH(fabs)(imaginary_part(x));
    return !IS_COMPLEX || re > im || isnan(re) ? re : im;
}

/* Whether the reciprocal of a pivot is safely inside the normal range. */
static inline bool is_ordinary(scalar pivot) {
    const real size = largest_part(pivot);
    return size >= 32 * REAL_MIN && size <= 1 / (32 * REAL_MIN);
}

#endif
