/* Work on an io_matrix of any of the four scalar types. */
#ifndef ORDLU_CLI_DENSE_H
#define ORDLU_CLI_DENSE_H

#include <complex.h>
#include <float.h>
#include <math.h>
#include <ordlu.h>

#include "cli/request.h"

/* Calls the routine for `scalar`: BY_SCALAR(IO_DOUBLE, factor, ...) is ordlu_dfactor(...).
 * Arrays are passed as void pointers, which suit all four. */
#define BY_SCALAR(scalar, name, ...)                                                               \
    ((scalar) == IO_FLOAT     ? ordlu_s##name(__VA_ARGS__)                                         \
     : (scalar) == IO_DOUBLE  ? ordlu_d##name(__VA_ARGS__)                                         \
     : (scalar) == IO_COMPLEX ? ordlu_c##name(__VA_ARGS__)                                         \
                              : ordlu_z##name(__VA_ARGS__))

static inline int64_t smaller(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline bool is_complex(io_scalar scalar) {
    return scalar == IO_COMPLEX || scalar == IO_DOUBLE_COMPLEX;
}

static inline bool is_single(io_scalar scalar) {
    return scalar == IO_FLOAT || scalar == IO_COMPLEX;
}

static inline double epsilon_of(io_scalar scalar) {
    return is_single(scalar) ? FLT_EPSILON : DBL_EPSILON;
}

static inline bool is_empty(const io_matrix *a) {
    return a->rows == 0 || a->columns == 0;
}

/* The leading dimension. */
static inline int64_t stride_of(const io_matrix *a) {
    return io_height(a) > 0 ? io_height(a) : 1;
}

static inline double complex entry_of(const io_matrix *a, int64_t i, int64_t j) {
    if (i < io_first_row(a, j) || i >= io_end_row(a, j))
        return 0;
    const int64_t at = io_place(a, i, j);
    switch (a->scalar) {
    case IO_FLOAT:
        return ((const float *)a->values)[at];
    case IO_DOUBLE:
        return ((const double *)a->values)[at];
    case IO_COMPLEX:
        return ((const float complex *)a->values)[at];
    default:
        return ((const double complex *)a->values)[at];
    }
}

static inline double magnitude_of(const io_matrix *a, int64_t i, int64_t j) {
    const double complex entry = entry_of(a, i, j);
    return is_complex(a->scalar) ? cabs(entry) : fabs(creal(entry));
}

void set_entry(io_matrix *a, int64_t i, int64_t j, double complex value);

/* io_read, shown as a stage of the work. */
bool read_input(io_matrix *a, const char *path, io_read_options options, io_error *error);

/* Copies the values into a matrix of the same sizes, whose type and storage can hold them. */
void copy_values(io_matrix *to, const io_matrix *from);

/* Gives `a` a type that can also hold values of type `other`. */
bool promote(io_matrix *a, io_scalar other, io_error *error);

/* Refuses at once where `a`, its factors and `more_entries` of its type cannot fit in memory
 * together: allocations are lazy, so the kernel would kill the process halfway. */
bool check_memory(const io_matrix *a, const request *asked, double more_entries, io_error *error);

/* The matrices have one type, and `b` and `x` are dense. `report` may be NULL. */
ordlu_status solve_system(const io_matrix *a, const io_matrix *b, io_matrix *x,
                          const ordlu_options *options, ordlu_solve_report *report);

ordlu_status factor_in_place(io_matrix *a, const ordlu_options *options, ordlu_factors **factors);

/* Creates `basis`, with one vector to a column. After a failure there is nothing to free. */
bool find_null_space(const io_matrix *packed, const ordlu_factors *factors, io_matrix *basis,
                     io_error *error);

/* Whether every entry is an integer that its type holds without rounding. */
bool holds_integers(const io_matrix *a);

#endif
