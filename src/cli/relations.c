/* A null vector has a little noise in every entry, and under a tolerance a lot. So it only ranks
 * the candidates: a relation is the fewest of them that the library, asked again, finds enough. */
#include "cli/relations.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "cli/progress.h"
#include "cli/prose.h"

/* Creates a dense copy of `count` columns of `a`. */
static bool gather(const io_matrix *a, const int64_t *columns, int64_t count, io_matrix *part) {
    io_error ignored;
    if (!io_matrix_create(part, a->scalar, a->rows, count, &ignored))
        return false;
    const size_t size = io_scalar_size(a->scalar);
    for (int64_t k = 0; k < count; k++) {
        const int64_t j = columns[k], first = io_first_row(a, j), end = io_end_row(a, j);
        if (first < end)
            memcpy((char *)part->values + (size_t)io_place(part, first, k) * size,
                   (const char *)a->values + (size_t)io_place(a, first, j) * size,
                   (size_t)(end - first) * size);
    }
    return true;
}

/* The same for a few columns of a band, with only the rows that they reach. */
static bool gather_reached(const io_matrix *a, const int64_t *columns, int64_t count,
                           io_matrix *part) {
    io_error ignored;
    if (!io_matrix_create(part, a->scalar, count * io_height(a), count, &ignored))
        return false;
    int64_t used = 0;
    for (int64_t k = 0; k < count; k++)
        for (int64_t i = io_first_row(a, columns[k]); i < io_end_row(a, columns[k]); i++) {
            int64_t first = 0; /* a row is copied for the first column that is not zero in it */
            while (first < count && entry_of(a, i, columns[first]) == 0)
                first++;
            for (int64_t other = k; first == k && other < count; other++)
                set_entry(part, used, other, entry_of(a, i, columns[other]));
            used += first == k;
        }
    return true;
}

/* The null space of `count` columns of `a`, provided that just the first `rank` are independent. */
static bool null_space_of(const io_matrix *a, const int64_t *columns, int64_t count, int64_t rank,
                          const ordlu_options *options, io_matrix *basis) {
    io_error ignored;
    io_matrix part;
    if (!(a->is_band ? gather_reached : gather)(a, columns, count, &part))
        return false;
    ordlu_factors *factors = NULL;
    const bool found = factor_in_place(&part, options, &factors) == ORDLU_OK &&
                       ordlu_rank(factors) == rank &&
                       ordlu_independent_columns(factors)[rank - 1] == rank - 1 &&
                       find_null_space(&part, factors, basis, &ignored);
    ordlu_free(factors);
    io_matrix_free(&part);
    return found;
}

/* The independent columns of a band are too many to copy, so it solves for the dependent ones.
 * Even an inaccurate solution can rank the candidates. */
static bool solve_for(const io_matrix *a, const int64_t *columns, int64_t count,
                      ordlu_options options, io_matrix *x) {
    io_error ignored;
    io_matrix b;
    /* Each right-hand side takes less memory than the work on the band itself. */
    if ((double)(count + 1) * io_working_bytes(a) > (double)io_memory_limit() ||
        !gather(a, columns, count, &b))
        return false;
    options.form = ORDLU_FORM_GENERAL;
    const bool found = io_matrix_create(x, a->scalar, a->columns, count, &ignored) &&
                       solve_system(a, &b, x, &options, NULL) >= 0;
    if (!found)
        io_matrix_free(x);
    io_matrix_free(&b);
    return found;
}

static double largest_in_column(const io_matrix *a, int64_t j) {
    double largest = 0;
    for (int64_t i = io_first_row(a, j); i < io_end_row(a, j); i++)
        largest = fmax(largest, magnitude_of(a, i, j));
    return largest;
}

/* Takes the column below `before` with the largest share out of `shares`; -1 where none is left. */
static int64_t take_largest(const axis *columns, int64_t before, double *shares) {
    int64_t best = 0;
    for (int64_t t = 1; t < columns->rank && columns->independent[t] < before; t++)
        if (shares[t] > shares[best])
            best = t;
    if (!(shares[best] > 0))
        return -1;
    shares[best] = 0;
    return columns->independent[best];
}

/* `shares` says how much each independent column adds to result->column. */
static bool shorten_relation(const axis *columns, double *shares, const ordlu_options *options,
                             relation *result) {
    int64_t chosen[MOST_TERMS + 1];
    const int64_t before = columns->in_order ? result->column : columns->count;
    for (int terms = 1; terms <= MOST_TERMS; terms++) {
        const int64_t source = take_largest(columns, before, shares);
        if (source < 0)
            return false;
        int place = terms - 1;
        for (; place > 0 && chosen[place - 1] > source; place--)
            chosen[place] = chosen[place - 1];
        chosen[place] = source;
        chosen[terms] = result->column;

        io_matrix vector;
        if (null_space_of(columns->a, chosen, terms + 1, terms, options, &vector)) {
            result->terms = terms;
            for (int k = 0; k < terms; k++) {
                result->sources[k] = chosen[k];
                result->weights[k] = -entry_of(&vector, k, 0);
            }
            io_matrix_free(&vector);
            return true;
        }
    }
    return false;
}

/* `order` has room for the independent columns and MOST_RELATIONS more; `sizes` for twice the
 * former. */
static void search(const axis *columns, const ordlu_options *options, int64_t *order, double *sizes,
                   relations *list) {
    const int64_t rank = columns->rank;
    int64_t count = rank;
    memcpy(order, columns->independent, (size_t)rank * sizeof *order);
    for (int64_t j = 0; j < columns->count && count < rank + MOST_RELATIONS; j++)
        if (kind_of(columns, j) == COMBINATION)
            order[count++] = j;
    io_matrix basis;
    const io_matrix *a = columns->a;
    if (count == rank || !(a->is_band ? solve_for(a, order + rank, count - rank, *options, &basis)
                                      : null_space_of(a, order, count, rank, options, &basis)))
        return;

    double *shares = sizes + rank;
    for (int64_t t = 0; t < rank; t++)
        sizes[t] = largest_in_column(a, order[t]);
    for (int64_t k = 0; k < basis.columns; k++) {
        for (int64_t t = 0; t < rank; t++)
            shares[t] = magnitude_of(&basis, a->is_band ? order[t] : t, k) * sizes[t];
        relation *next = &list->found[list->count];
        next->column = order[rank + k];
        list->count += shorten_relation(columns, shares, options, next);
    }
    io_matrix_free(&basis);
}

relations find_relations(const axis *columns, const ordlu_options *options) {
    relations list = {0};
    const int64_t rank = columns->rank;
    if (rank == 0 || rank == columns->count)
        return list;
    progress_stage("Finding relations");
    ordlu_options pivoted = ORDLU_OPTIONS_INIT;
    pivoted.form = ORDLU_FORM_PIVOTED;
    if (has_own_limit(options)) {
        pivoted.zero = options->zero;
        pivoted.threshold = options->threshold;
    }
    int64_t *order = calloc((size_t)rank + MOST_RELATIONS, sizeof *order);
    double *sizes = calloc(2 * (size_t)rank, sizeof *sizes);
    if (order && sizes)
        search(columns, &pivoted, order, sizes, &list);
    free(order);
    free(sizes);
    return list;
}

/* A name that could be read as a number or as several terms gets quotes. */
static void print_column(const io_matrix *a, int64_t j) {
    const char *name = a->column_names ? a->column_names[j] : "";
    const char *quote = isdigit((unsigned char)*name) || strpbrk(name, " +-=") ? "'" : "";
    if (*name)
        printf("%s%s%s", quote, shorten(name, 2 * SHORT_LABEL).text, quote);
    else
        printf("A(:,%" PRId64 ")", j + 1);
}

static void print_weight(double complex weight, bool is_first) {
    const double unseen = 5e-6 * cabs(weight); /* by five digits */
    const double real = fabs(creal(weight)) > unseen ? creal(weight) : 0;
    if (fabs(cimag(weight)) > unseen) {
        printf("%s(%.5g%+.5gi) ", is_first ? "" : " + ", real, cimag(weight));
        return;
    }
    printf("%s", real < 0 ? (is_first ? "-" : " - ") : (is_first ? "" : " + "));
    if (fabs(fabs(real) - 1) > unseen)
        printf("%.5g ", fabs(real));
}

void print_relations(const relations *list, const io_matrix *a) {
    for (const relation *next = list->found; next < list->found + list->count; next++) {
        printf("  ");
        print_column(a, next->column);
        printf(" = ");
        /* What is added comes before what is subtracted. */
        for (int subtracts = 0, printed = 0; subtracts < 2; subtracts++)
            for (int k = 0; k < next->terms; k++)
                if ((creal(next->weights[k]) < 0) == subtracts) {
                    print_weight(next->weights[k], printed++ == 0);
                    print_column(a, next->sources[k]);
                }
        putchar('\n');
    }
}
