/* ordlu: A = LU with no row or column permutation, for every matrix that has one.
 *
 * Conventions of every function here:
 * - The letter after "ordlu_" is the scalar type: s float, d double, c and z their complex kinds.
 * - `layout` is ORDLU_ROW_MAJOR or ORDLU_COL_MAJOR. All arrays of a call share it, and calls that
 *   take an ordlu_factors use the layout it was made with.
 * - A leading dimension is at least 1 and at least the length of a row (row-major) or a column
 *   (column-major). Padding is never read or written. An array with no entries may be NULL.
 * - Row and column indices start at 0, except in the LAPACK-style routines and in messages.
 * - In a large, well-scaled matrix whose entries decay into the subnormal range, subnormal numbers
 *   may count as zero; docs/internals/zeros.md says when.
 * - Symmetry and zeros are found, not declared. They save time and change only the rounding,
 *   which can decide whether the strict test meets an exact 0.
 * - Any function may be called from many threads at once. Each uses up to omp_get_max_threads()
 *   threads, and one inside a parallel region. None prints, exits or aborts, but the OpenMP
 *   runtime ends the process if the system refuses it a thread. */
#ifndef ORDLU_H
#define ORDLU_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "ordlu_config.h"

#ifdef __cplusplus
#include <complex>
typedef std::complex<float> ordlu_complex_float;
typedef std::complex<double> ordlu_complex_double;
extern "C" {
#else
typedef float _Complex ordlu_complex_float;
typedef double _Complex ordlu_complex_double;
#endif

/* The values of LAPACKE and CBLAS. */
enum { ORDLU_ROW_MAJOR = 101, ORDLU_COL_MAJOR = 102 };

/* ---- Outcomes ------------------------------------------------------------------------------ */

/* 0 is success, a positive value is a fact about the problem, a negative value is an error.
 * Later releases may add values of either sign. */
typedef enum {
    ORDLU_OK = 0,
    ORDLU_NO_LU = 1,             /* the requested form does not exist */
    ORDLU_INCONSISTENT = 2,      /* the system has no solution */
    ORDLU_INACCURATE = 3,        /* the solution could not be shown to be accurate */
    ORDLU_SINGULAR = 4,          /* A is singular to rounding, and no x is sure to fit b */
    ORDLU_ERROR_ARGUMENT = -1,   /* an argument breaks its contract */
    ORDLU_ERROR_NOT_FINITE = -2, /* the input holds NaN or Inf */
    ORDLU_ERROR_MEMORY = -3,     /* an allocation failed */
    ORDLU_ERROR_TOO_LARGE = -4,  /* a size does not fit the integers of the BLAS */
    ORDLU_ERROR_OVERFLOW = -5,   /* a computed value left the range of the scalar type */
    ORDLU_ERROR_CANCELLED = -6   /* the progress callback asked to stop */
} ordlu_status;

/* The library owns this struct, and may append fields. */
typedef struct {
    ordlu_status status;
    const char *message; /* names the cause; its wording may change */
    int64_t row, column; /* of the NaN, Inf or negative rate; otherwise -1 */
} ordlu_error;

/* The calling thread's latest negative ordlu_status. Never NULL; valid until its next error. */
ORDLU_API const ordlu_error *ordlu_last_error(void);

/* The version of the library that is running, as "major.minor.patch". */
ORDLU_API const char *ordlu_version(void);

/* ---- Options ------------------------------------------------------------------------------- */

/* With r the rank and p = min(m, n): */
typedef enum {
    ORDLU_FORM_GENERAL = 0,    /* L is m x r and U is r x n; exists whenever any LU does */
    ORDLU_FORM_UNIT_LOWER = 1, /* L is m x p with a unit diagonal, U is p x n */
    ORDLU_FORM_UNIT_UPPER = 2, /* L is m x p, U is p x n with a unit diagonal */
    /* Columns keep their order, and each independent one takes its largest entry as its pivot. It
     * always exists, and is stable. U is r x n in echelon form. L is m x r: a unit lower trapezoid
     * with its rows shuffled. ordlu_pivots gives the rows that were chosen. A complex entry counts
     * as the larger of its parts, here and under ORDLU_ZERO_RELATIVE. */
    ORDLU_FORM_PIVOTED = 3,
    /* PAQ = LU, which reveals the rank even where the first independent columns are nearly
     * dependent. It is the pivoted form of A with well-chosen columns first, so the rows of L and
     * the columns of U are both shuffled. It always exists, and needs a copy of A in extra memory.
     */
    ORDLU_FORM_TWO_SIDED = 4
} ordlu_form;

/* An entry of the Schur complement counts as zero when: */
typedef enum {
    ORDLU_ZERO_AUTO = 0,      /* it is at the level of its estimated rounding noise */
    ORDLU_ZERO_STRICT = 1,    /* it equals 0 */
    ORDLU_ZERO_THRESHOLD = 2, /* its magnitude is at most options.threshold */
    ORDLU_ZERO_EXACT = 3,     /* it is 0 in exact arithmetic on the stored values (Monte Carlo) */
    /* it is at most options.threshold times the largest entry in its column of A. A symmetric
     * matrix that may be semidefinite instead drops row and column j whole, once their diagonal
     * entry has fallen to options.threshold times a(j, j); not so in the pivoted form. */
    ORDLU_ZERO_RELATIVE = 4
} ordlu_zero;

/* Called between panels, on the calling thread, with a `fraction` that rises from 0 to 1.
 * Return 0 to go on, anything else to cancel. */
typedef int (*ordlu_progress)(double fraction, void *data);

/* Start from ORDLU_OPTIONS_INIT: `size` lets later releases append fields. */
typedef struct {
    size_t size;
    ordlu_form form;
    ordlu_zero zero;
    double threshold;        /* finite and at least 0; for ORDLU_ZERO_THRESHOLD and _RELATIVE */
    ordlu_progress progress; /* may be NULL */
    void *progress_data;
} ordlu_options;

#define ORDLU_OPTIONS_INIT                                                                         \
    { sizeof(ordlu_options), ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO, 0.0, NULL, NULL }

/* ---- Factoring ----------------------------------------------------------------------------- */

/* What an elimination found. It holds no pointer to the matrix, and never changes. */
typedef struct ordlu_factors ordlu_factors;

/* Factors the m x n matrix `a` in place. NULL `options` mean the general form and ORDLU_ZERO_AUTO.
 *
 * ORDLU_OK: *result is set, and `a` holds the packed factors: L strictly below the diagonal, U on
 *   and above it. Pivot (i, j) owns one column of L and one row of U, its slot; unused slots hold
 *   zeros. L's diagonal is not stored: it is 1 where a slot equals its pivot's row. The unit-lower
 *   form is thus LAPACK's layout. The unit-upper form is packed with the same scaling, L being 1 at
 *   each pivot; ordlu_?unpack moves the scale. The pivoted form is packed with its rows
 *   reordered: those of the pivots first, in their order, then the others in rising order. The
 *   two-sided form is packed with its columns reordered likewise.
 * ORDLU_NO_LU: *result is set, with the rank, the pivots and the witness. `a` is filled with NaN.
 * An error: *result is NULL. `a` is untouched, except after ORDLU_ERROR_OVERFLOW and
 *   ORDLU_ERROR_CANCELLED, which fill it with NaN.
 *
 * ORDLU_ZERO_EXACT needs m x n doubles of extra memory. Release *result with ordlu_free. */
ORDLU_API ordlu_status ordlu_sfactor(int layout, int64_t m, int64_t n, float *a, int64_t lda,
                                     const ordlu_options *options, ordlu_factors **result);
ORDLU_API ordlu_status ordlu_dfactor(int layout, int64_t m, int64_t n, double *a, int64_t lda,
                                     const ordlu_options *options, ordlu_factors **result);
ORDLU_API ordlu_status ordlu_cfactor(int layout, int64_t m, int64_t n, ordlu_complex_float *a,
                                     int64_t lda, const ordlu_options *options,
                                     ordlu_factors **result);
ORDLU_API ordlu_status ordlu_zfactor(int layout, int64_t m, int64_t n, ordlu_complex_double *a,
                                     int64_t lda, const ordlu_options *options,
                                     ordlu_factors **result);

/* Like ordlu_?factor, but works on a copy and keeps no factors: `a` is never written, and *result
 * serves the queries below only. With ORDLU_ZERO_EXACT it does no floating-point elimination. */
ORDLU_API ordlu_status ordlu_sanalyze(int layout, int64_t m, int64_t n, const float *a, int64_t lda,
                                      const ordlu_options *options, ordlu_factors **result);
ORDLU_API ordlu_status ordlu_danalyze(int layout, int64_t m, int64_t n, const double *a,
                                      int64_t lda, const ordlu_options *options,
                                      ordlu_factors **result);
ORDLU_API ordlu_status ordlu_canalyze(int layout, int64_t m, int64_t n,
                                      const ordlu_complex_float *a, int64_t lda,
                                      const ordlu_options *options, ordlu_factors **result);
ORDLU_API ordlu_status ordlu_zanalyze(int layout, int64_t m, int64_t n,
                                      const ordlu_complex_double *a, int64_t lda,
                                      const ordlu_options *options, ordlu_factors **result);

/* Releases a result. NULL is allowed. */
ORDLU_API void ordlu_free(ordlu_factors *factors);

/* Returns the size of a result as bytes, and writes them if `room` is at least that; 0 for NULL.
 * They carry a version number, do not depend on the machine, and hold none of the packed array. */
ORDLU_API size_t ordlu_save(const ordlu_factors *factors, void *bytes, size_t room);

/* Makes a result of the `size` bytes that this release or an earlier one saved. Anything else is
 * ORDLU_ERROR_ARGUMENT. Release *result with ordlu_free. */
ORDLU_API ordlu_status ordlu_load(const void *bytes, size_t size, ordlu_factors **result);

/* ---- Queries ------------------------------------------------------------------------------- */

/* Returned pointers live until ordlu_free. Given NULL or an unknown form, a query returns -1,
 * false, NULL or NaN. */

typedef struct {
    int64_t row, column;
} ordlu_pivot;

/* Why a form does not exist: the smallest k at which its condition fails.
 *   general     nullity_leading <= nullity_columns + nullity_rows
 *   unit-lower  nullity_leading == nullity_columns
 *   unit-upper  nullity_leading == nullity_rows
 * Under ORDLU_ZERO_EXACT this is a proof about A. Under the other tests it is a statement about A
 * less its dropped entries (ordlu_dropped) and rounding errors, and ordlu_certain says whether to
 * trust it. The library owns this struct, and may append fields. */
typedef struct {
    int64_t k;
    int64_t nullity_leading; /* of the leading k x k block */
    int64_t nullity_columns; /* of the first k columns */
    int64_t nullity_rows;    /* of the first k rows, transposed */
} ordlu_witness;

ORDLU_API int64_t ordlu_rank(const ordlu_factors *factors);

/* Whether `form` exists. It need not be the form that was requested. But a pivoted or two-sided
 * elimination learns nothing of the forms that keep the order: they get false, and no witness. */
ORDLU_API bool ordlu_exists(const ordlu_factors *factors, ordlu_form form);

/* Why `form` does not exist, or NULL where it does. */
ORDLU_API const ordlu_witness *ordlu_find_witness(const ordlu_factors *factors, ordlu_form form);

/* The `rank` pivots, in the general form's slot order. The rank of any leading block of A is the
 * number of pivots inside it. In the pivoted form they are in column order, and that holds only for
 * blocks of full height. In the two-sided form they are in the order of elimination. */
ORDLU_API const ordlu_pivot *ordlu_pivots(const ordlu_factors *factors);

/* The `rank` rows, or columns, that are independent of those before them, in rising order.
 * In the pivoted form the rows are the chosen ones, which need not be the first independent ones.
 * In the two-sided form so are the columns. */
ORDLU_API const int64_t *ordlu_independent_rows(const ordlu_factors *factors);
ORDLU_API const int64_t *ordlu_independent_columns(const ordlu_factors *factors);

/* Whether the pivots are unambiguous. True under ORDLU_ZERO_EXACT. Otherwise a certain result has
 * at least these, with the figures for single precision in brackets:
 * - Every pivot stood 1024 (32) times above its estimated rounding noise, and above every dropped
 *   entry in units of noise.
 * - No dropped entry is above 1e-6 (1e-4) of the largest entry in its row of A, or in its column.
 * - Nothing was taken for zero, a computed 0 included, after the scaled matrix had grown by more
 *   than 1e6 (1e3).
 * Its pivots are then those of a matrix that close to A, which is no proof about A itself. Under
 * ORDLU_ZERO_RELATIVE, the tolerance alone limits what is dropped. Further rules only add doubt;
 * docs/internals/zeros.md lists them all. */
ORDLU_API bool ordlu_certain(const ordlu_factors *factors);

/* The largest entry of any term l u' that elimination subtracted, over the largest entry of A. The
 * residual is roughly this times the unit roundoff. Each complex entry of l, u and A counts as the
 * larger of its parts. 0 for a zero matrix; NaN where no floating-point elimination ran. */
ORDLU_API double ordlu_growth(const ordlu_factors *factors);

/* The largest entry that was taken for zero, over the largest entry of A; complex entries count as
 * in ordlu_growth. Dropping an entry changes that entry of A by as much, so this and the growth
 * explain the residual. NaN where no floating-point elimination ran. */
ORDLU_API double ordlu_dropped(const ordlu_factors *factors);

/* The number of columns of L and rows of U in the requested form. */
ORDLU_API int64_t ordlu_slots(const ordlu_factors *factors);

/* ---- Using the factors --------------------------------------------------------------------- */

/* `lu` is the array that ordlu_?factor left with ORDLU_OK, or a copy of it. These calls return
 * ORDLU_NO_LU where the requested form does not exist, and ORDLU_ERROR_ARGUMENT for a result of
 * another scalar type or of ordlu_?analyze. Outputs must not overlap inputs. NaN or Inf in A, B or
 * a given X is ORDLU_ERROR_NOT_FINITE. After ORDLU_ERROR_OVERFLOW the output holds NaN, except that
 * ordlu_?refine leaves X finite. */

/* Writes L (m x slots) and U (slots x n), zeros included. Pass NULL to skip either. */
ORDLU_API ordlu_status ordlu_sunpack(const ordlu_factors *factors, const float *lu, int64_t ldlu,
                                     float *l, int64_t ldl, float *u, int64_t ldu);
ORDLU_API ordlu_status ordlu_dunpack(const ordlu_factors *factors, const double *lu, int64_t ldlu,
                                     double *l, int64_t ldl, double *u, int64_t ldu);
ORDLU_API ordlu_status ordlu_cunpack(const ordlu_factors *factors, const ordlu_complex_float *lu,
                                     int64_t ldlu, ordlu_complex_float *l, int64_t ldl,
                                     ordlu_complex_float *u, int64_t ldu);
ORDLU_API ordlu_status ordlu_zunpack(const ordlu_factors *factors, const ordlu_complex_double *lu,
                                     int64_t ldlu, ordlu_complex_double *l, int64_t ldl,
                                     ordlu_complex_double *u, int64_t ldu);

/* Measures |A - LU| / |A| in the Frobenius norm (|LU| where A is 0) against the original matrix
 * `a`. It costs about as much as the factorization. */
ORDLU_API ordlu_status ordlu_sresidual(const ordlu_factors *factors, const float *lu, int64_t ldlu,
                                       const float *a, int64_t lda, double *residual);
ORDLU_API ordlu_status ordlu_dresidual(const ordlu_factors *factors, const double *lu, int64_t ldlu,
                                       const double *a, int64_t lda, double *residual);
ORDLU_API ordlu_status ordlu_cresidual(const ordlu_factors *factors, const ordlu_complex_float *lu,
                                       int64_t ldlu, const ordlu_complex_float *a, int64_t lda,
                                       double *residual);
ORDLU_API ordlu_status ordlu_zresidual(const ordlu_factors *factors, const ordlu_complex_double *lu,
                                       int64_t ldlu, const ordlu_complex_double *a, int64_t lda,
                                       double *residual);

/* The determinant of a square A is *sign times exp(*logarithm). A complex sign has modulus 1. Where
 * the rank is not full they are 0 and minus infinity. A band needs no LU for this. Pivots off the
 * diagonal take memory, and a pivot in `lu` that is not finite is an error. */
ORDLU_API ordlu_status ordlu_slog_determinant(const ordlu_factors *factors, const float *lu,
                                              int64_t ldlu, float *sign, double *logarithm);
ORDLU_API ordlu_status ordlu_dlog_determinant(const ordlu_factors *factors, const double *lu,
                                              int64_t ldlu, double *sign, double *logarithm);
ORDLU_API ordlu_status ordlu_clog_determinant(const ordlu_factors *factors,
                                              const ordlu_complex_float *lu, int64_t ldlu,
                                              ordlu_complex_float *sign, double *logarithm);
ORDLU_API ordlu_status ordlu_zlog_determinant(const ordlu_factors *factors,
                                              const ordlu_complex_double *lu, int64_t ldlu,
                                              ordlu_complex_double *sign, double *logarithm);

/* The same for each of the min(m, n) leading square blocks of A, from the smallest on. The pivoted
 * and the two-sided form do not have them, and are refused. */
ORDLU_API ordlu_status ordlu_slog_minors(const ordlu_factors *factors, const float *lu,
                                         int64_t ldlu, float *signs, double *logarithms);
ORDLU_API ordlu_status ordlu_dlog_minors(const ordlu_factors *factors, const double *lu,
                                         int64_t ldlu, double *signs, double *logarithms);
ORDLU_API ordlu_status ordlu_clog_minors(const ordlu_factors *factors,
                                         const ordlu_complex_float *lu, int64_t ldlu,
                                         ordlu_complex_float *signs, double *logarithms);
ORDLU_API ordlu_status ordlu_zlog_minors(const ordlu_factors *factors,
                                         const ordlu_complex_double *lu, int64_t ldlu,
                                         ordlu_complex_double *signs, double *logarithms);

typedef enum {
    ORDLU_NO_TRANSPOSE = 0,
    ORDLU_TRANSPOSE = 1,
    ORDLU_CONJUGATE_TRANSPOSE = 2
} ordlu_transpose;

/* Solves op(A) X = B for `nrhs` right-hand sides. B has as many rows as op(A), and X as many as
 * op(A) has columns. Unknowns of dependent columns of op(A) are set to 0.
 *
 * ORDLU_INCONSISTENT: some column of B is outside the range of op(A). X then solves the
 *   independent equations only.
 * ORDLU_INACCURATE: a dependent equation misses by much, but the rounding in these factors could
 *   explain it, so they cannot tell. X is written all the same; use the pivoted form.
 * X is as accurate as the factors allow, and no more: ordlu_?refine measures and improves it. */
ORDLU_API ordlu_status ordlu_ssolve(const ordlu_factors *factors, const float *lu, int64_t ldlu,
                                    ordlu_transpose op, int64_t nrhs, const float *b, int64_t ldb,
                                    float *x, int64_t ldx);
ORDLU_API ordlu_status ordlu_dsolve(const ordlu_factors *factors, const double *lu, int64_t ldlu,
                                    ordlu_transpose op, int64_t nrhs, const double *b, int64_t ldb,
                                    double *x, int64_t ldx);
ORDLU_API ordlu_status ordlu_csolve(const ordlu_factors *factors, const ordlu_complex_float *lu,
                                    int64_t ldlu, ordlu_transpose op, int64_t nrhs,
                                    const ordlu_complex_float *b, int64_t ldb,
                                    ordlu_complex_float *x, int64_t ldx);
ORDLU_API ordlu_status ordlu_zsolve(const ordlu_factors *factors, const ordlu_complex_double *lu,
                                    int64_t ldlu, ordlu_transpose op, int64_t nrhs,
                                    const ordlu_complex_double *b, int64_t ldb,
                                    ordlu_complex_double *x, int64_t ldx);

/* Improves X, as ordlu_?solve left it, by iterative refinement against the original matrix `a`.
 * With up to 16 right-hand sides, or a band, X gets its last digit wherever the factors allow it.
 * *backward_error, unless NULL, receives the largest |b - op(A) x| / (|op(A)| |x| + |b|) over the
 * columns, in the infinity norm.
 *
 * ORDLU_OK: the backward error is at rounding level. Dependent equations may also miss by what
 *   rounding errors in A and B explain; docs/internals/solver.md gives the limits.
 * ORDLU_INACCURATE: it is not, or op(A) is singular to rounding and X so large that B is lost in
 *   the rounding of op(A) X. X is the best iterate; use the pivoted form. */
ORDLU_API ordlu_status ordlu_srefine(const ordlu_factors *factors, const float *lu, int64_t ldlu,
                                     const float *a, int64_t lda, ordlu_transpose op, int64_t nrhs,
                                     const float *b, int64_t ldb, float *x, int64_t ldx,
                                     double *backward_error);
ORDLU_API ordlu_status ordlu_drefine(const ordlu_factors *factors, const double *lu, int64_t ldlu,
                                     const double *a, int64_t lda, ordlu_transpose op, int64_t nrhs,
                                     const double *b, int64_t ldb, double *x, int64_t ldx,
                                     double *backward_error);
ORDLU_API ordlu_status ordlu_crefine(const ordlu_factors *factors, const ordlu_complex_float *lu,
                                     int64_t ldlu, const ordlu_complex_float *a, int64_t lda,
                                     ordlu_transpose op, int64_t nrhs, const ordlu_complex_float *b,
                                     int64_t ldb, ordlu_complex_float *x, int64_t ldx,
                                     double *backward_error);
ORDLU_API ordlu_status ordlu_zrefine(const ordlu_factors *factors, const ordlu_complex_double *lu,
                                     int64_t ldlu, const ordlu_complex_double *a, int64_t lda,
                                     ordlu_transpose op, int64_t nrhs,
                                     const ordlu_complex_double *b, int64_t ldb,
                                     ordlu_complex_double *x, int64_t ldx, double *backward_error);

/* Writes a basis of the null space of op(A), one vector to a column: n x (n - rank) for
 * ORDLU_NO_TRANSPOSE, otherwise m x (m - rank), which is the left null space. Vector k is 1 at the
 * k-th dependent column of op(A) and 0 at the other dependent ones. In the pivoted form the
 * dependent rows are those that were not chosen. */
ORDLU_API ordlu_status ordlu_snull_space(const ordlu_factors *factors, const float *lu,
                                         int64_t ldlu, ordlu_transpose op, float *basis,
                                         int64_t ldbasis);
ORDLU_API ordlu_status ordlu_dnull_space(const ordlu_factors *factors, const double *lu,
                                         int64_t ldlu, ordlu_transpose op, double *basis,
                                         int64_t ldbasis);
ORDLU_API ordlu_status ordlu_cnull_space(const ordlu_factors *factors,
                                         const ordlu_complex_float *lu, int64_t ldlu,
                                         ordlu_transpose op, ordlu_complex_float *basis,
                                         int64_t ldbasis);
ORDLU_API ordlu_status ordlu_znull_space(const ordlu_factors *factors,
                                         const ordlu_complex_double *lu, int64_t ldlu,
                                         ordlu_transpose op, ordlu_complex_double *basis,
                                         int64_t ldbasis);

/* ---- Solving in one call ------------------------------------------------------------------- */

typedef enum {
    ORDLU_WAY_SINGLE = 0,   /* factors in single precision, with refinement in double */
    ORDLU_WAY_IN_ORDER = 1, /* factors with no permutation */
    ORDLU_WAY_PIVOTED = 2   /* the pivoted or the two-sided form */
} ordlu_way;

/* Start from ORDLU_SOLVE_REPORT_INIT: `size` lets later releases append fields. */
typedef struct {
    size_t size;
    /* In: NULL, or room for min(m, n) indices. It receives the `rank` independent columns. */
    int64_t *independent_columns;
    ordlu_way way;
    /* What went wrong with factors with no permutation: ORDLU_NO_LU, ORDLU_ERROR_OVERFLOW, or
     * ORDLU_INACCURATE for any other cause. ORDLU_OK where nothing did, or they were not tried. */
    ordlu_status fallback;
    int64_t rank;          /* -1 where even the pivoted factors overflowed */
    bool certain;          /* of the rank, as by ordlu_certain */
    double backward_error; /* as in ordlu_?refine */
    double condition;      /* by about how many roundings X moves if the data move by one */
    int64_t equation, right_hand_side; /* the one that misses most, where there is no solution */
    /* Estimates the largest |x - exact| / |x| of any column, in the infinity norm. `exact` solves
     * the independent equations, as stored, on the columns that were kept. It is infinite where A
     * is too near singular to know. */
    double forward_error;
} ordlu_solve_report;

#define ORDLU_SOLVE_REPORT_INIT                                                                    \
    {                                                                                              \
        sizeof(ordlu_solve_report), NULL, ORDLU_WAY_IN_ORDER, ORDLU_OK, 0, false, 0.0, 0.0, -1,    \
            -1, 0.0                                                                                \
    }

/* Solves A X = B for any m x n matrix A, whatever the order of its rows, in the quickest way that
 * proves safe. `a` and `b` are only read. Unknowns of dependent columns are set to 0. The earliest
 * independent columns are kept, unless they are nearly dependent and others serve far better.
 * `options` and `report` may be NULL. The options give the zero test and the callback. The pivoted
 * and the two-sided form skip the ways before them, and the other forms mean the same as each
 * other. With nrhs = 0 it finds only the rank and the columns.
 *
 * ORDLU_OK: X has been refined and checked against A, as by ordlu_?refine. Under a threshold or a
 *   tolerance, the dependent equations may also miss by what that allows. Where a threshold or the
 *   auto test dropped a column that X needs, X and the report are those of the strict test.
 * ORDLU_INCONSISTENT, ORDLU_SINGULAR, ORDLU_INACCURATE: X is the best attempt, or NaN after an
 *   overflow, and no solution.
 *
 * The report is filled in unless the status is negative. After ORDLU_ERROR_MEMORY and
 * ORDLU_ERROR_CANCELLED, X may hold an attempt. It needs a copy of A in extra memory, and a second
 * while it tries the two-sided form. */
ORDLU_API ordlu_status ordlu_slinsolve(int layout, int64_t m, int64_t n, int64_t nrhs,
                                       const float *a, int64_t lda, const float *b, int64_t ldb,
                                       float *x, int64_t ldx, const ordlu_options *options,
                                       ordlu_solve_report *report);
ORDLU_API ordlu_status ordlu_dlinsolve(int layout, int64_t m, int64_t n, int64_t nrhs,
                                       const double *a, int64_t lda, const double *b, int64_t ldb,
                                       double *x, int64_t ldx, const ordlu_options *options,
                                       ordlu_solve_report *report);
ORDLU_API ordlu_status ordlu_clinsolve(int layout, int64_t m, int64_t n, int64_t nrhs,
                                       const ordlu_complex_float *a, int64_t lda,
                                       const ordlu_complex_float *b, int64_t ldb,
                                       ordlu_complex_float *x, int64_t ldx,
                                       const ordlu_options *options, ordlu_solve_report *report);
ORDLU_API ordlu_status ordlu_zlinsolve(int layout, int64_t m, int64_t n, int64_t nrhs,
                                       const ordlu_complex_double *a, int64_t lda,
                                       const ordlu_complex_double *b, int64_t ldb,
                                       ordlu_complex_double *x, int64_t ldx,
                                       const ordlu_options *options, ordlu_solve_report *report);

/* ---- Markov chains ------------------------------------------------------------------------- */

/* The stationary vectors of the chain whose rate from state i to state j is p(i, j). The diagonal
 * is never read, so `p` may be a transition matrix or a generator. A negative entry elsewhere is
 * ORDLU_ERROR_ARGUMENT, with its position in ordlu_last_error. `p` is only read.
 *
 * Each closed class has one vector, and no two share a state, so n entries hold them all.
 * probabilities[i] is that of state i within its class, or 0 at a transient state. Each is accurate
 * relative to its own size, unless it is below the normal range. Unless `classes` is NULL,
 * classes[i] receives the number of the class, counting from 0 in the order of their first states,
 * or -1 at a transient state. It needs a copy of the largest class in extra memory, and up to 24
 * bytes an entry where paths are rarer than the type can express. After an error the outputs are
 * untouched. */
ORDLU_API ordlu_status ordlu_sstationary(int layout, int64_t n, const float *p, int64_t ldp,
                                         float *probabilities, int64_t *classes);
ORDLU_API ordlu_status ordlu_dstationary(int layout, int64_t n, const double *p, int64_t ldp,
                                         double *probabilities, int64_t *classes);

/* ---- LAPACK-style routines ----------------------------------------------------------------- */

/* LAPACKE's code for a failed allocation. */
enum { ORDLU_INFO_MEMORY = -1010 };

/* The unit-lower form under the strict test, in place, in LAPACK's packed layout. NaN and Inf
 * propagate. With p = min(m, n), the return value is:
 *   0                  success
 *   k <= p             the factors are valid, and U(k, k) is the first zero on the diagonal
 *   p + k              no unit-lower LU exists, and k is the witness. `a` is filled with NaN, so
 *                      that a caller who ignores this cannot get a plausible solution from it
 *   -i                 argument i is bad; `a` is untouched
 *   ORDLU_INFO_MEMORY  an allocation failed, or the BLAS has no room for its buffer; `a` is
 *                      untouched
 * Up to 32 x 32 they never allocate or start threads. */
ORDLU_API ordlu_int ordlu_sgetrfnp(int layout, ordlu_int m, ordlu_int n, float *a, ordlu_int lda);
ORDLU_API ordlu_int ordlu_dgetrfnp(int layout, ordlu_int m, ordlu_int n, double *a, ordlu_int lda);
ORDLU_API ordlu_int ordlu_cgetrfnp(int layout, ordlu_int m, ordlu_int n, ordlu_complex_float *a,
                                   ordlu_int lda);
ORDLU_API ordlu_int ordlu_zgetrfnp(int layout, ordlu_int m, ordlu_int n, ordlu_complex_double *a,
                                   ordlu_int lda);

/* ordlu_?getrfnp with the arguments of LAPACKE_?getrf. It sets the p entries of `ipiv` to 1, 2,
 * 3, ..., so that LAPACK's ?getrs, ?getri and ?gecon accept the output. */
ORDLU_API ordlu_int ordlu_sgetrf(int layout, ordlu_int m, ordlu_int n, float *a, ordlu_int lda,
                                 ordlu_int *ipiv);
ORDLU_API ordlu_int ordlu_dgetrf(int layout, ordlu_int m, ordlu_int n, double *a, ordlu_int lda,
                                 ordlu_int *ipiv);
ORDLU_API ordlu_int ordlu_cgetrf(int layout, ordlu_int m, ordlu_int n, ordlu_complex_float *a,
                                 ordlu_int lda, ordlu_int *ipiv);
ORDLU_API ordlu_int ordlu_zgetrf(int layout, ordlu_int m, ordlu_int n, ordlu_complex_double *a,
                                 ordlu_int lda, ordlu_int *ipiv);

/* Partial factorization: eliminates the first `nfact` columns, 0 <= nfact <= p, so that
 * A = LU + [0 0; 0 S]. L (m x nfact) and U (nfact x n) are packed as by ordlu_?getrfnp, and the
 * Schur complement S fills the rest of `a`. The return values are the same, with k <= nfact. */
ORDLU_API ordlu_int ordlu_sgetrfnpi(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact, float *a,
                                    ordlu_int lda);
ORDLU_API ordlu_int ordlu_dgetrfnpi(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact,
                                    double *a, ordlu_int lda);
ORDLU_API ordlu_int ordlu_cgetrfnpi(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact,
                                    ordlu_complex_float *a, ordlu_int lda);
ORDLU_API ordlu_int ordlu_zgetrfnpi(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact,
                                    ordlu_complex_double *a, ordlu_int lda);

/* ordlu_?getrfnpi with static pivots: one whose magnitude is below `floor` is replaced by `floor`,
 * with its own sign or phase; 0 counts as positive. So the factors always exist, and
 * A + diag(added) = LU + [0 0; 0 S]. `added` has `nfact` entries, which are 0 except where a pivot
 * was replaced. `floor` is a positive normal number. Returns 0, or a negative value as above. */
ORDLU_API ordlu_int ordlu_sgetrfnpi_static(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact,
                                           float *a, ordlu_int lda, float floor, float *added);
ORDLU_API ordlu_int ordlu_dgetrfnpi_static(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact,
                                           double *a, ordlu_int lda, double floor, double *added);
ORDLU_API ordlu_int ordlu_cgetrfnpi_static(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact,
                                           ordlu_complex_float *a, ordlu_int lda, float floor,
                                           ordlu_complex_float *added);
ORDLU_API ordlu_int ordlu_zgetrfnpi_static(int layout, ordlu_int m, ordlu_int n, ordlu_int nfact,
                                           ordlu_complex_double *a, ordlu_int lda, double floor,
                                           ordlu_complex_double *added);

/* How many entries of D are positive, negative and zero. */
typedef struct {
    int64_t positive, negative, zero;
} ordlu_inertia;

/* A = L D L' of a real symmetric or complex Hermitian matrix, with L unit lower triangular and D
 * real and diagonal, under the strict test. It reads and writes the lower triangle only, and
 * ignores the imaginary parts of the diagonal. It sets the n entries of `ipiv` to 1, 2, 3, ..., so
 * that LAPACK's ?sytrs or ?hetrs accepts the output with uplo = 'L'. `ipiv` and `inertia` may be
 * NULL. The return values mean what those of ordlu_?getrfnp do, with D for U and the lower triangle
 * for `a`. *inertia is set where the factors are valid; a NaN in D counts nowhere. */
ORDLU_API ordlu_int ordlu_sldl(int layout, ordlu_int n, float *a, ordlu_int lda, ordlu_int *ipiv,
                               ordlu_inertia *inertia);
ORDLU_API ordlu_int ordlu_dldl(int layout, ordlu_int n, double *a, ordlu_int lda, ordlu_int *ipiv,
                               ordlu_inertia *inertia);
ORDLU_API ordlu_int ordlu_cldl(int layout, ordlu_int n, ordlu_complex_float *a, ordlu_int lda,
                               ordlu_int *ipiv, ordlu_inertia *inertia);
ORDLU_API ordlu_int ordlu_zldl(int layout, ordlu_int n, ordlu_complex_double *a, ordlu_int lda,
                               ordlu_int *ipiv, ordlu_inertia *inertia);

/* ---- Batches of small matrices ------------------------------------------------------------- */

/* Entry (i, j) of matrix k is a[i * row + j * column + k * matrix]. Strides that make two entries
 * overlap, or that overflow, are refused. No memory but the entries is read or written.
 *
 * `info` has one value for each matrix. These calls return ORDLU_OK whatever those values are, or
 * an error, with the arrays untouched. A matrix's result depends neither on the others nor on its
 * place in the batch. NaN and Inf propagate. */
typedef struct {
    int64_t row, column, matrix;
} ordlu_strides;

/* Each n x n matrix gets the outcome, and its `info` the return value, of ordlu_?getrfnp. */
ORDLU_API ordlu_status ordlu_sgetrfnp_batch(int64_t n, int64_t count, float *a,
                                            ordlu_strides strides, ordlu_int *info);
ORDLU_API ordlu_status ordlu_dgetrfnp_batch(int64_t n, int64_t count, double *a,
                                            ordlu_strides strides, ordlu_int *info);
ORDLU_API ordlu_status ordlu_cgetrfnp_batch(int64_t n, int64_t count, ordlu_complex_float *a,
                                            ordlu_strides strides, ordlu_int *info);
ORDLU_API ordlu_status ordlu_zgetrfnp_batch(int64_t n, int64_t count, ordlu_complex_double *a,
                                            ordlu_strides strides, ordlu_int *info);

/* Overwrites each n x nrhs matrix B with the solution of op(A) X = B, given those factors. Its
 * `info` is 0, or k where U(k, k) is the first diagonal entry that is zero or NaN; X is then NaN.
 */
ORDLU_API ordlu_status ordlu_sgetrsnp_batch(ordlu_transpose op, int64_t n, int64_t nrhs,
                                            int64_t count, const float *lu,
                                            ordlu_strides lu_strides, float *b,
                                            ordlu_strides b_strides, ordlu_int *info);
ORDLU_API ordlu_status ordlu_dgetrsnp_batch(ordlu_transpose op, int64_t n, int64_t nrhs,
                                            int64_t count, const double *lu,
                                            ordlu_strides lu_strides, double *b,
                                            ordlu_strides b_strides, ordlu_int *info);
ORDLU_API ordlu_status ordlu_cgetrsnp_batch(ordlu_transpose op, int64_t n, int64_t nrhs,
                                            int64_t count, const ordlu_complex_float *lu,
                                            ordlu_strides lu_strides, ordlu_complex_float *b,
                                            ordlu_strides b_strides, ordlu_int *info);
ORDLU_API ordlu_status ordlu_zgetrsnp_batch(ordlu_transpose op, int64_t n, int64_t nrhs,
                                            int64_t count, const ordlu_complex_double *lu,
                                            ordlu_strides lu_strides, ordlu_complex_double *b,
                                            ordlu_strides b_strides, ordlu_int *info);

/* Overwrites those factors with the inverse of A. `info` is as for the solve. */
ORDLU_API ordlu_status ordlu_sgetrinp_batch(int64_t n, int64_t count, float *lu,
                                            ordlu_strides strides, ordlu_int *info);
ORDLU_API ordlu_status ordlu_dgetrinp_batch(int64_t n, int64_t count, double *lu,
                                            ordlu_strides strides, ordlu_int *info);
ORDLU_API ordlu_status ordlu_cgetrinp_batch(int64_t n, int64_t count, ordlu_complex_float *lu,
                                            ordlu_strides strides, ordlu_int *info);
ORDLU_API ordlu_status ordlu_zgetrinp_batch(int64_t n, int64_t count, ordlu_complex_double *lu,
                                            ordlu_strides strides, ordlu_int *info);

/* ---- Band matrices ------------------------------------------------------------------------- */

/* An m x n band has `kl` diagonals below the main one and `ku` above it. It is stored as LAPACKE
 * defines it: `ab` is a (kl + ku + 1) x n array in the call's layout, and holds entry (i, j) in row
 * ku + i - j of column j. Its corners, which lie outside the matrix, are never read or written.
 * Time and memory are linear in n. */

/* Like ordlu_?factor, with the same rank, pivots, witness, growth and certainty. The pivoted and
 * the two-sided form and ORDLU_ZERO_EXACT cannot keep to a band, and are refused.
 *
 * Each pivot leaves its l below it in its column, and its u in its row, from the pivot on. With
 * pivots on the diagonal that is LAPACK's layout. ORDLU_NO_LU leaves the same in `ab`, so that
 * systems can be solved all the same. The calls that use the factors take `lu` and `a` in band
 * storage, but ordlu_?unpack refuses a band: use ordlu_?unpack_band. */
ORDLU_API ordlu_status ordlu_sfactor_band(int layout, int64_t m, int64_t n, int64_t kl, int64_t ku,
                                          float *ab, int64_t ldab, const ordlu_options *options,
                                          ordlu_factors **result);
ORDLU_API ordlu_status ordlu_dfactor_band(int layout, int64_t m, int64_t n, int64_t kl, int64_t ku,
                                          double *ab, int64_t ldab, const ordlu_options *options,
                                          ordlu_factors **result);
ORDLU_API ordlu_status ordlu_cfactor_band(int layout, int64_t m, int64_t n, int64_t kl, int64_t ku,
                                          ordlu_complex_float *ab, int64_t ldab,
                                          const ordlu_options *options, ordlu_factors **result);
ORDLU_API ordlu_status ordlu_zfactor_band(int layout, int64_t m, int64_t n, int64_t kl, int64_t ku,
                                          ordlu_complex_double *ab, int64_t ldab,
                                          const ordlu_options *options, ordlu_factors **result);

/* Writes the columns of L, or where `upper` the rows of U, as a compressed sparse matrix with no
 * zeros in it. Slot s has the entries from starts[s] to starts[s + 1], with rising `indices`.
 * `starts` has slots + 1 entries. Pass NULL for `indices` and `values` to get `starts` alone, whose
 * last entry is their length. Where pivots cross, the factors differ from those of ordlu_?factor.
 */
ORDLU_API ordlu_status ordlu_sunpack_band(const ordlu_factors *factors, const float *lu,
                                          int64_t ldlu, bool upper, int64_t *starts,
                                          int64_t *indices, float *values);
ORDLU_API ordlu_status ordlu_dunpack_band(const ordlu_factors *factors, const double *lu,
                                          int64_t ldlu, bool upper, int64_t *starts,
                                          int64_t *indices, double *values);
ORDLU_API ordlu_status ordlu_cunpack_band(const ordlu_factors *factors,
                                          const ordlu_complex_float *lu, int64_t ldlu, bool upper,
                                          int64_t *starts, int64_t *indices,
                                          ordlu_complex_float *values);
ORDLU_API ordlu_status ordlu_zunpack_band(const ordlu_factors *factors,
                                          const ordlu_complex_double *lu, int64_t ldlu, bool upper,
                                          int64_t *starts, int64_t *indices,
                                          ordlu_complex_double *values);

/* ordlu_?linsolve for a band, with a copy of it in extra memory. It never pivots, and returns
 * ORDLU_INACCURATE where that fails: use LAPACK's ?gbsv then. */
ORDLU_API ordlu_status ordlu_slinsolve_band(int layout, int64_t m, int64_t n, int64_t kl,
                                            int64_t ku, int64_t nrhs, const float *ab, int64_t ldab,
                                            const float *b, int64_t ldb, float *x, int64_t ldx,
                                            const ordlu_options *options,
                                            ordlu_solve_report *report);
ORDLU_API ordlu_status ordlu_dlinsolve_band(int layout, int64_t m, int64_t n, int64_t kl,
                                            int64_t ku, int64_t nrhs, const double *ab,
                                            int64_t ldab, const double *b, int64_t ldb, double *x,
                                            int64_t ldx, const ordlu_options *options,
                                            ordlu_solve_report *report);
ORDLU_API ordlu_status ordlu_clinsolve_band(int layout, int64_t m, int64_t n, int64_t kl,
                                            int64_t ku, int64_t nrhs, const ordlu_complex_float *ab,
                                            int64_t ldab, const ordlu_complex_float *b, int64_t ldb,
                                            ordlu_complex_float *x, int64_t ldx,
                                            const ordlu_options *options,
                                            ordlu_solve_report *report);
ORDLU_API ordlu_status ordlu_zlinsolve_band(
    int layout, int64_t m, int64_t n, int64_t kl, int64_t ku, int64_t nrhs,
    const ordlu_complex_double *ab, int64_t ldab, const ordlu_complex_double *b, int64_t ldb,
    ordlu_complex_double *x, int64_t ldx, const ordlu_options *options, ordlu_solve_report *report);

/* ordlu_?getrfnp for a band, with the same return values. Where the unit-lower L exists but does
 * not fit the band, it returns p + k for the first column k that does not, and fills in NaN. After
 * a zero on the diagonal, its factors may differ from the dense ones. */
ORDLU_API ordlu_int ordlu_sgbtrfnp(int layout, ordlu_int m, ordlu_int n, ordlu_int kl, ordlu_int ku,
                                   float *ab, ordlu_int ldab);
ORDLU_API ordlu_int ordlu_dgbtrfnp(int layout, ordlu_int m, ordlu_int n, ordlu_int kl, ordlu_int ku,
                                   double *ab, ordlu_int ldab);
ORDLU_API ordlu_int ordlu_cgbtrfnp(int layout, ordlu_int m, ordlu_int n, ordlu_int kl, ordlu_int ku,
                                   ordlu_complex_float *ab, ordlu_int ldab);
ORDLU_API ordlu_int ordlu_zgbtrfnp(int layout, ordlu_int m, ordlu_int n, ordlu_int kl, ordlu_int ku,
                                   ordlu_complex_double *ab, ordlu_int ldab);

/* Overwrites the n x nrhs matrix B with the solution of op(A) X = B, given those factors. Returns
 * 0, a negative value as above, or k where U(k, k) is the first diagonal entry that is zero or NaN;
 * X is then NaN. */
ORDLU_API ordlu_int ordlu_sgbtrsnp(int layout, ordlu_transpose op, ordlu_int n, ordlu_int kl,
                                   ordlu_int ku, ordlu_int nrhs, const float *ab, ordlu_int ldab,
                                   float *b, ordlu_int ldb);
ORDLU_API ordlu_int ordlu_dgbtrsnp(int layout, ordlu_transpose op, ordlu_int n, ordlu_int kl,
                                   ordlu_int ku, ordlu_int nrhs, const double *ab, ordlu_int ldab,
                                   double *b, ordlu_int ldb);
ORDLU_API ordlu_int ordlu_cgbtrsnp(int layout, ordlu_transpose op, ordlu_int n, ordlu_int kl,
                                   ordlu_int ku, ordlu_int nrhs, const ordlu_complex_float *ab,
                                   ordlu_int ldab, ordlu_complex_float *b, ordlu_int ldb);
ORDLU_API ordlu_int ordlu_zgbtrsnp(int layout, ordlu_transpose op, ordlu_int n, ordlu_int kl,
                                   ordlu_int ku, ordlu_int nrhs, const ordlu_complex_double *ab,
                                   ordlu_int ldab, ordlu_complex_double *b, ordlu_int ldb);

/* ordlu_?gbtrfnp with the arguments of LAPACKE_?gbtrf, whose array has `kl` more rows on top. It
 * clears those, and sets `ipiv` to 1, 2, 3, ..., so that LAPACK's ?gbtrs accepts the output. */
ORDLU_API ordlu_int ordlu_sgbtrf(int layout, ordlu_int m, ordlu_int n, ordlu_int kl, ordlu_int ku,
                                 float *ab, ordlu_int ldab, ordlu_int *ipiv);
ORDLU_API ordlu_int ordlu_dgbtrf(int layout, ordlu_int m, ordlu_int n, ordlu_int kl, ordlu_int ku,
                                 double *ab, ordlu_int ldab, ordlu_int *ipiv);
ORDLU_API ordlu_int ordlu_cgbtrf(int layout, ordlu_int m, ordlu_int n, ordlu_int kl, ordlu_int ku,
                                 ordlu_complex_float *ab, ordlu_int ldab, ordlu_int *ipiv);
ORDLU_API ordlu_int ordlu_zgbtrf(int layout, ordlu_int m, ordlu_int n, ordlu_int kl, ordlu_int ku,
                                 ordlu_complex_double *ab, ordlu_int ldab, ordlu_int *ipiv);

/* Solves `count` band systems of order n, each with one right-hand side, which x overwrites. It
 * follows the rules for batches above, but `ab` is only read, so its `matrix` stride may be 0.
 * Entry (i, j) of system k is ab[(ku + i - j) * row + j * column + k * matrix], and entry i of its
 * b is b[i * row + k * matrix].
 *
 * A pivot whose magnitude is at most `tolerance` times that of its diagonal entry of A counts as
 * zero: its unknown is 0 and its equation is left out. `info` is the position of the first such
 * pivot, counting from 1, or 0. `tolerance` is finite and at least 0. */
ORDLU_API ordlu_status ordlu_sgbsvnp_batch(int64_t n, int64_t kl, int64_t ku, int64_t count,
                                           const float *ab, ordlu_strides ab_strides, float *b,
                                           ordlu_strides b_strides, double tolerance,
                                           ordlu_int *info);
ORDLU_API ordlu_status ordlu_dgbsvnp_batch(int64_t n, int64_t kl, int64_t ku, int64_t count,
                                           const double *ab, ordlu_strides ab_strides, double *b,
                                           ordlu_strides b_strides, double tolerance,
                                           ordlu_int *info);
ORDLU_API ordlu_status ordlu_cgbsvnp_batch(int64_t n, int64_t kl, int64_t ku, int64_t count,
                                           const ordlu_complex_float *ab, ordlu_strides ab_strides,
                                           ordlu_complex_float *b, ordlu_strides b_strides,
                                           double tolerance, ordlu_int *info);
ORDLU_API ordlu_status ordlu_zgbsvnp_batch(int64_t n, int64_t kl, int64_t ku, int64_t count,
                                           const ordlu_complex_double *ab, ordlu_strides ab_strides,
                                           ordlu_complex_double *b, ordlu_strides b_strides,
                                           double tolerance, ordlu_int *info);

#ifdef __cplusplus
}
#endif

#endif
