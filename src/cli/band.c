#include "cli/band.h"

#include <inttypes.h>
#include <stdlib.h>

static double dense_bytes(const io_matrix *a) {
    return io_working_bytes(
        &(io_matrix){.scalar = a->scalar, .rows = a->rows, .columns = a->columns});
}

bool fits_dense(const io_matrix *a) {
    return dense_bytes(a) <= (double)io_memory_limit();
}

bool make_dense(io_matrix *a, const request *asked, const char *cause, io_error *error) {
    if (!a->is_band)
        return true;
    if (!fits_dense(a))
        return fail(error,
                    "%s: this %" PRId64 " x %" PRId64 " matrix fits in memory as a band, but %s "
                    "needs it dense. That takes %.4g GB, and the limit is %.4g GB",
                    input_name(asked->matrix), a->rows, a->columns, cause, dense_bytes(a) / 1e9,
                    (double)io_memory_limit() / 1e9);
    io_matrix dense;
    if (!io_matrix_create(&dense, a->scalar, a->rows, a->columns, error))
        return false;
    copy_values(&dense, a);
    io_matrix_free(a); /* a band has no names */
    *a = dense;
    return true;
}

bool read_matrix(io_matrix *a, const request *asked, io_error *error) {
    io_read_options reading = asked->reading;
    reading.allows_band = true;
    const char *needs_dense = is_two_sided(asked)                       ? "--form two-sided"
                              : is_pivoted(asked)                       ? "--form pivoted"
                              : asked->options.zero == ORDLU_ZERO_EXACT ? "--zero exact"
                                                                        : NULL;
    return read_input(a, asked->matrix, reading, error) &&
           (!needs_dense || make_dense(a, asked, needs_dense, error));
}

/* It fills in as much of `factor` as has been allocated. */
static bool fill(const io_matrix *packed, const ordlu_factors *factors, io_sparse *factor,
                 io_error *error) {
    return BY_SCALAR(packed->scalar, unpack_band, factors, packed->values, stride_of(packed),
                     factor->by_rows, factor->starts, factor->indices,
                     factor->entries.values) == ORDLU_OK ||
           fail(error, "%s: %s", factor->by_rows ? "U" : "L", ordlu_last_error()->message);
}

bool unpack_band(const io_matrix *packed, const ordlu_factors *factors, bool upper,
                 io_sparse *factor, io_error *error) {
    const int64_t slots = ordlu_slots(factors);
    *factor = (io_sparse){.rows = upper ? slots : packed->rows,
                          .columns = upper ? packed->columns : slots,
                          .by_rows = upper,
                          .starts = calloc((size_t)slots + 1, sizeof(int64_t))};
    if (!factor->starts)
        return fail_memory(error);
    if (!fill(packed, factors, factor, error))
        return false;
    const int64_t count = factor->starts[slots];
    factor->indices = calloc((size_t)count + 1, sizeof(int64_t));
    if (!factor->indices)
        return fail_memory(error);
    return io_matrix_create(&factor->entries, packed->scalar, count, 1, error) &&
           fill(packed, factors, factor, error);
}

bool write_sparse(io_outputs *outputs, const char *path, const io_sparse *factor, io_error *error) {
    if (io_holds_sparse(path))
        return io_outputs_write_sparse(outputs, path, factor, error);
    io_matrix dense;
    if (!io_matrix_create(&dense, factor->entries.scalar, factor->rows, factor->columns, error))
        return false;
    for (int64_t line = 0; line < io_sparse_lines(factor); line++)
        for (int64_t k = factor->starts[line]; k < factor->starts[line + 1]; k++)
            set_entry(&dense, factor->by_rows ? line : factor->indices[k],
                      factor->by_rows ? factor->indices[k] : line,
                      entry_of(&factor->entries, k, 0));
    const bool done = io_outputs_write_matrix(outputs, path, &dense, error);
    io_matrix_free(&dense);
    return done;
}
