/* The register-level routines of one instruction set and scalar type. Every view is column-major.
 * Real division is exact wherever the quotient can be stored, so exact cancellations survive.
 * Complex division is exact where the products of the parts are, as for small integers. */
#ifndef ORDLU_KERNELS_H
#define ORDLU_KERNELS_H

#include <stddef.h>

#include "base/block.h"

/* The columns of the two kinds of noise table, which zero/noise.h explains. A complex table holds a
 * real factor in both parts of an entry, and a real sum split between them. */
enum { NOISE_PROBES = 4, NOISE_FIELDS = 4 + NOISE_PROBES };
enum { LINE_LARGEST, LINE_SCALE, LINE_SIZE, LINE_DEFERRED, LINE_PROBE };
enum { TERM_WEIGHT, TERM_SIZE, TERM_MARK, TERM_PROBE = LINE_PROBE };

/* When the columns note their error for the deferred rows, if at all. */
enum { MARK_NONE, MARK_BEFORE, MARK_AFTER };

/* Fixed pseudo-random parts of scalars with mean 0 and variance 1: one period, which is a prime so
 * as not to keep step with a grid, and as much of the next as a vector can reach. */
enum { DRAW_PERIOD = 1009, DRAW_REACH = 16 };
extern real TYPED(draws)[DRAW_PERIOD + DRAW_REACH];

/* A term's largest entry in L or in U; and its largest scaled multiplier there, squared. */
enum { LARGEST_ENTRY, LARGEST_MULTIPLIER, LARGEST_FIELDS };

/* The rows with L, or the columns with U. */
typedef struct {
    matrix lines, terms, largest;
} noise_side;

/* Maxima over some entries of a column. */
typedef struct {
    real part, over_row;                /* the largest_part, and that over its row's largest */
    real square, over_size, over_error; /* the scaled square, and that over its row's sums */
} entry_maxima;

/* How `factor` treats the diagonal. */
typedef struct {
    /* It reads only the lower triangle, and U is the mirror image of L before its division. */
    bool hermitian;
    /* Unless `added` is NULL, pivots are raised to `floor`, and it receives what each gained. */
    real floor;
    scalar *added;
} diagonal_rule;

typedef struct {
    /* C -= A B */
    void (*update)(matrix a, matrix b, matrix c);
    /* B = inverse(L) B, with L unit lower triangular */
    void (*solve_lower)(matrix l, matrix b);
    /* B = B inverse(U), where every diagonal entry of U is_ordinary */
    void (*solve_upper)(matrix u, matrix b);
    /* The same with U's diagonal taken as 1 */
    void (*solve_unit_upper)(matrix u, matrix b);
    /* solve_upper, and `mirror`, in either layout, gets the adjoint of B before its division */
    void (*solve_mirrored)(matrix u, matrix b, matrix mirror);
    /* Eliminates up to `steps` diagonal pivots and leaves the Schur complement. It stops somewhere
     * before the first that is not ordinary, and returns how many it did. */
    int64_t (*factor)(matrix a, int64_t steps, const diagonal_rule *rule);

    /* Between views of one shape and any layouts, which do not overlap. */
    void (*copy)(matrix from, matrix to, bool conjugating);
    void (*transpose_in_place)(matrix square);
    /* Whether each is the other's adjoint. NaN equals nothing. */
    bool (*are_adjoint)(matrix a, matrix b);

    /* Raise the largest_part of largest[k] to that of any entry in column k, or in row k. NaN is
     * largest. Unless NULL, `weight` scales the entries along each, by the real in both parts. */
    void (*largest_by_column)(matrix a, const scalar *weight, scalar *largest);
    void (*largest_by_row)(matrix a, const scalar *weight, scalar *largest);

    /* The index of the first entry whose largest_part is above `level` or NaN; else `count`. */
    int64_t (*first_above)(const scalar *entries, int64_t count, real level);

    /* Reads the columns once. Sets their largest entries in `lines`, which it starts from those if
     * it `scales`. Raises the two columns of `in_rows` to each row's largest entry, as scaled by
     * the columns and as it is. Fills `copy` unless its data is NULL. */
    void (*sweep)(matrix a, matrix lines, bool scales, matrix in_rows, matrix copy);
    /* Scales each line so that its entry of `largest` is 1, and clears any fields for noise. */
    void (*start_lines)(matrix lines, const scalar *largest);
    /* Makes terms of the pivots of a factored square, the first being number `first_term`, and
     * carries their noise through it. Each line ends as it was when its pivot was taken. Returns
     * the least squared, scaled pivot over the product of its lines' errors. */
    real (*carry)(matrix square, int64_t first_term, const noise_side *rows,
                  const noise_side *columns);
    /* Adds the noise of terms to lines, and raises their largest entries. `factor` has a row for
     * each line and a column for each term, in either layout. */
    void (*spread)(matrix factor, const noise_side *side);
    entry_maxima (*measure_entries)(const scalar *column, real column_scale, matrix lines);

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

/* Raises a pivot to the rule's floor, keeping its sign or phase, as pivot number `index`. */
static inline scalar floored(const diagonal_rule *rule, int64_t index, scalar pivot) {
    rule->added[index] = 0;
    if (!(largest_part(pivot) < rule->floor && magnitude(pivot) < rule->floor))
        return pivot;
    /* Its parts over the larger one keep their digits, however small they are. */
    const scalar direction = pivot == 0 ? 1 : pivot / largest_part(pivot);
    const scalar raised = direction * (rule->floor / magnitude(direction));
    rule->added[index] = raised - pivot;
    return raised;
}

#endif
