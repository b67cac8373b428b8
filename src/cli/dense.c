#include "cli/dense.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "cli/progress.h"

void set_entry(io_matrix *a, int64_t i, int64_t j, double complex value) {
    const int64_t at = io_place(a, i, j);
    switch (a->scalar) {
    case IO_FLOAT:
        ((float *)a->values)[at] = (float)creal(value);
        break;
    case IO_DOUBLE:
        ((double *)a->values)[at] = creal(value);
        break;
    case IO_COMPLEX:
        ((float complex *)a->values)[at] = (float complex)value;
        break;
    default:
        ((double complex *)a->values)[at] = value;
    }
}

bool read_input(io_matrix *a, const char *path, io_read_options options, io_error *error) {
    const bool is_typed = strcmp(path, "-") == 0 && isatty(STDIN_FILENO);
    progress_stage(is_typed ? NULL : "Reading");
    return io_read(path, &options, a, error);
}

void copy_values(io_matrix *to, const io_matrix *from) {
    if (is_empty(from))
        return;
    if (to->scalar == from->scalar && to->is_band == from->is_band) {
        memcpy(to->values, from->values,
               (size_t)(io_height(from) * from->columns) * io_scalar_size(from->scalar));
        return;
    }
    for (int64_t j = 0; j < from->columns; j++)
        for (int64_t i = io_first_row(from, j); i < io_end_row(from, j); i++)
            set_entry(to, i, j, entry_of(from, i, j));
}

bool promote(io_matrix *a, io_scalar other, io_error *error) {
    static const io_scalar scalars[2][2] = {{IO_DOUBLE, IO_FLOAT}, {IO_DOUBLE_COMPLEX, IO_COMPLEX}};
    const io_scalar common = scalars[is_complex(a->scalar) || is_complex(other)]
                                    [is_single(a->scalar) && is_single(other)];
    if (common == a->scalar)
        return true;
    io_matrix wider = *a;
    wider.scalar = common;
    if (!io_matrix_create_like(&wider, wider, error))
        return false;
    copy_values(&wider, a);
    wider.row_names = a->row_names;
    wider.column_names = a->column_names;
    a->row_names = a->column_names = NULL;
    io_matrix_free(a);
    *a = wider;
    return true;
}

bool check_memory(const io_matrix *a, const request *asked, double more_entries, io_error *error) {
    const double entries = (double)a->rows * (double)a->columns;
    const double size = (double)io_scalar_size(a->scalar);
    /* The residues of the exact test are freed before any further copy is made. */
    const double residues = asked->options.zero == ORDLU_ZERO_EXACT ? entries * sizeof(double) : 0;
    const double needed = io_working_bytes(a) + fmax(residues, more_entries * size);
    const double limit = (double)io_memory_limit();
    if (needed > limit)
        return fail(
            error,
            "%s: working on this %" PRId64 " x %" PRId64
            " matrix needs %.4g GB, but the limit is %.4g GB, the memory that this process may use",
            input_name(asked->matrix), a->rows, a->columns, needed / 1e9, limit / 1e9);
    return true;
}

ordlu_status solve_system(const io_matrix *a, const io_matrix *b, io_matrix *x,
                          const ordlu_options *options, ordlu_solve_report *report) {
    if (a->is_band)
        return BY_SCALAR(a->scalar, linsolve_band, ORDLU_COL_MAJOR, a->rows, a->columns, a->below,
                         a->above, b->columns, a->values, stride_of(a), b->values, stride_of(b),
                         x->values, stride_of(x), options, report);
    return BY_SCALAR(a->scalar, linsolve, ORDLU_COL_MAJOR, a->rows, a->columns, b->columns,
                     a->values, stride_of(a), b->values, stride_of(b), x->values, stride_of(x),
                     options, report);
}

ordlu_status factor_in_place(io_matrix *a, const ordlu_options *options, ordlu_factors **factors) {
    if (a->is_band)
        return BY_SCALAR(a->scalar, factor_band, ORDLU_COL_MAJOR, a->rows, a->columns, a->below,
                         a->above, a->values, stride_of(a), options, factors);
    return BY_SCALAR(a->scalar, factor, ORDLU_COL_MAJOR, a->rows, a->columns, a->values,
                     stride_of(a), options, factors);
}

bool find_null_space(const io_matrix *packed, const ordlu_factors *factors, io_matrix *basis,
                     io_error *error) {
    const int64_t n = packed->columns;
    if (!io_matrix_create(basis, packed->scalar, n, n - ordlu_rank(factors), error))
        return false;
    if (BY_SCALAR(packed->scalar, null_space, factors, packed->values, stride_of(packed),
                  ORDLU_NO_TRANSPOSE, basis->values, stride_of(basis)) == ORDLU_OK)
        return true;
    io_matrix_free(basis);
    return fail(error, "the null space: %s", ordlu_last_error()->message);
}

bool holds_integers(const io_matrix *a) {
    const double limit = 2 / epsilon_of(a->scalar);
    for (int64_t j = 0; j < a->columns; j++)
        for (int64_t i = io_first_row(a, j); i < io_end_row(a, j); i++) {
            const double complex entry = entry_of(a, i, j);
            if (creal(entry) != floor(creal(entry)) || cimag(entry) != floor(cimag(entry)) ||
                magnitude_of(a, i, j) > limit)
                return false;
        }
    return true;
}
