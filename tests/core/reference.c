/* The library goes through the columns, and repairs crossing pivots afterwards. This takes the
 * pivots in slot order, from the first shell (row k with column k) that is not zero, which gives
 * the canonical factors directly.
 *
 * Each number is carried twice: as a residue, which decides what is zero, and in double precision.
 * A term is exact where the two agree. */
#include "reference.h"

#include <stdlib.h>

#include "support/allocations.h"

/* It is 3 modulo 4, so that the complex residues form a field. */
static const int64_t prime = 2147483587;

typedef struct {
    int64_t re, im;
} residue;

static residue multiply(residue x, residue y) {
    return (residue){(x.re * y.re + (prime - x.im) * y.im) % prime,
                     (x.re * y.im + x.im * y.re) % prime};
}

static residue subtract(residue x, residue y) {
    return (residue){(x.re + prime - y.re) % prime, (x.im + prime - y.im) % prime};
}

static bool is_zero(residue x) {
    return x.re == 0 && x.im == 0;
}

static int64_t power(int64_t base, int64_t exponent) {
    int64_t result = 1;
    for (; exponent > 0 && base != 1; exponent /= 2, base = base * base % prime)
        if (exponent % 2)
            result = result * base % prime;
    return result;
}

static residue inverse(residue x) {
    const residue mirrored = {x.re, (prime - x.im) % prime};
    return multiply(mirrored, (residue){power(multiply(x, mirrored).re, prime - 2), 0});
}

static int64_t reduce_real(double x) {
    if (fabs(x) < 0x1p30 && x == (double)(int64_t)x)
        return ((int64_t)x + prime) % prime;
    int exponent;
    const int64_t digits = (int64_t)ldexp(frexp(x, &exponent), DBL_MANT_DIG) % prime + prime;
    exponent -= DBL_MANT_DIG;
    return digits * power(exponent < 0 ? (prime + 1) / 2 : 2, abs(exponent)) % prime;
}

static residue reduce(scalar x) {
    return (residue){reduce_real(real_part(x)), reduce_real(imaginary_part(x))};
}

typedef struct {
    residue exact;
    double _Complex value;
} number;

/* Exact for small Gaussian integers times powers of two, which C's complex division is not. */
static double _Complex divide(double _Complex x, double _Complex y) {
    int exponent;
    (void)frexp(fmax(fabs(creal(y)), fabs(cimag(y))), &exponent);
    const double re = ldexp(creal(y), -exponent), im = ldexp(cimag(y), -exponent);
    const double _Complex scaled = ldexp(creal(x), -exponent) + ldexp(cimag(x), -exponent) * I;
    return scaled * (re - im * I) / (re * re + im * im);
}

static void store(problem *p, scalar *place, number x) {
    *place = is_zero(x.exact) ? 0 : make_scalar((real)creal(x.value), (real)cimag(x.value));
    p->exact = p->exact && is_finite(*place) && is_zero(subtract(reduce(*place), x.exact));
}

/* `s` is the Schur complement, row-major. */
static void eliminate(problem *p, number *s, int64_t row, int64_t column) {
    const int64_t m = p->a.rows, n = p->a.cols, t = p->rank++;
    number *u = s + row * n;
    const residue reciprocal = inverse(u[column].exact);
    p->pivots[t] = (ordlu_pivot){row, column};
    *at(p->l, row, t) = 1;
    for (int64_t i = row + 1; i < m; i++) {
        number *line = s + i * n;
        if (is_zero(line[column].exact))
            continue;
        const number l = {multiply(line[column].exact, reciprocal),
                          divide(line[column].value, u[column].value)};
        store(p, at(p->l, i, t), l);
        for (int64_t j = column; j < n; j++)
            if (!is_zero(u[j].exact))
                line[j] = (number){subtract(line[j].exact, multiply(l.exact, u[j].exact)),
                                   line[j].value - l.value * u[j].value};
    }
    for (int64_t j = column; j < n; j++) {
        store(p, at(p->u, t, j), u[j]);
        u[j] = (number){0};
    }
}

problem exact_problem(matrix a) {
    const int64_t m = a.rows, n = a.cols, most = min64(m, n);
    problem p = {.a = a,
                 .pivots = allocate(most, sizeof(ordlu_pivot)),
                 .l = new_matrix(ORDLU_COL_MAJOR, m, most, 0),
                 .u = new_matrix(ORDLU_ROW_MAJOR, most, n, 0),
                 .exact = true};
    number *s = allocate(m * n, sizeof *s);
    for (int64_t j = 0; j < n; j++)
        for (int64_t i = 0; i < m; i++)
            if (*at(a, i, j) != 0)
                s[i * n + j] = (number){reduce(*at(a, i, j)), *at(a, i, j)};

    for (int64_t shell = 0; shell < most; shell++)
        for (int64_t k = shell; k < max64(m, n); k++) {
            if (k < n && !is_zero(s[shell * n + k].exact))
                eliminate(&p, s, shell, k);
            if (k < m && !is_zero(s[k * n + shell].exact))
                eliminate(&p, s, k, shell);
        }
    free(s);
    p.l.cols = p.u.rows = p.rank;
    return p;
}

problem planted_problem(generator *random, int64_t rows, int64_t cols, const ordlu_pivot *pivots,
                        int64_t rank, planted_entries entries) {
    const matrix a = planted_matrix(random, rows, cols, pivots, rank, entries);
    const matrix ones = new_matrix(ORDLU_COL_MAJOR, rows, cols, 0);
    for (int64_t t = 0; t < rank; t++)
        *at(ones, pivots[t].row, pivots[t].column) = 1;

    problem p = exact_problem(entries == ENTRIES_INTEGER ? a : ones);
    assert_int_equal(p.rank, rank);
    for (int64_t t = 0; t < rank; t++)
        assert_true(*at(ones, p.pivots[t].row, p.pivots[t].column) == 1);
    free_matrix(ones);
    assert_true(p.exact);
    p.exact = entries == ENTRIES_INTEGER;
    p.a = a;
    return p;
}

problem random_problem(generator *random, int64_t rows, int64_t cols, int64_t rank,
                       pivot_pattern pattern, planted_entries entries) {
    ordlu_pivot *pivots = random_pivots(random, rows, cols, rank, pattern);
    const problem p = planted_problem(random, rows, cols, pivots, rank, entries);
    free(pivots);
    return p;
}

void free_problem(problem p) {
    free_matrix(p.a);
    free_matrix(p.l);
    free_matrix(p.u);
    free(p.pivots);
}

bool meets_condition(ordlu_witness nullities, ordlu_form form) {
    if (form == ORDLU_FORM_GENERAL)
        return nullities.nullity_leading <= nullities.nullity_columns + nullities.nullity_rows;
    return nullities.nullity_leading ==
           (form == ORDLU_FORM_UNIT_LOWER ? nullities.nullity_columns : nullities.nullity_rows);
}

ordlu_witness expected_witness(const problem *p, ordlu_form form) {
    for (int64_t k = 1; k <= min64(p->a.rows, p->a.cols); k++) {
        ordlu_witness nullities = {k, k, k, k};
        for (const ordlu_pivot *pivot = p->pivots; pivot < p->pivots + p->rank; pivot++) {
            nullities.nullity_leading -= max64(pivot->row, pivot->column) < k;
            nullities.nullity_columns -= pivot->column < k;
            nullities.nullity_rows -= pivot->row < k;
        }
        if (!meets_condition(nullities, form))
            return nullities;
    }
    return (ordlu_witness){0};
}
