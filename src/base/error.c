#include "base/error.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/index.h"

static _Thread_local char message[MESSAGE_BYTES];

static ordlu_error *last_error(void) {
    return (ordlu_error *)ordlu_last_error();
}

ordlu_status ordlu_fail(ordlu_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    *last_error() = (ordlu_error){status, message, -1, -1};
    return status;
}

ordlu_status ordlu_fail_like(ordlu_error other) {
    ordlu_fail(other.status, "%s", other.message);
    other.message = message;
    *last_error() = other;
    return other.status;
}

void ordlu_keep_error(kept_error *kept) {
    kept->error = *last_error();
    memcpy(kept->message, message, sizeof message);
}

void ordlu_restore_error(const kept_error *kept) {
    *last_error() = kept->error;
    memcpy(message, kept->message, sizeof message);
}

ordlu_status ordlu_fail_memory(void) {
    return ordlu_fail(ORDLU_ERROR_MEMORY, "out of memory");
}

ordlu_status ordlu_fail_cancelled(void) {
    return ordlu_fail(ORDLU_ERROR_CANCELLED, "the progress callback cancelled the call");
}

static ordlu_status fail_at(ordlu_status status, const char *name, const char *entry, int64_t row,
                            int64_t column) {
    ordlu_fail(status, "%s holds %s in row %" PRId64 ", column %" PRId64 " (counting from 1)", name,
               entry, row + 1, column + 1);
    last_error()->row = row;
    last_error()->column = column;
    return status;
}

ordlu_status ordlu_fail_not_finite(const char *name, int64_t row, int64_t column, bool is_nan) {
    return fail_at(ORDLU_ERROR_NOT_FINITE, name, is_nan ? "NaN" : "Inf", row, column);
}

ordlu_status ordlu_fail_negative(const char *name, int64_t row, int64_t column, double entry) {
    char text[48];
    (void)snprintf(text, sizeof text, "the negative rate %g", entry);
    return fail_at(ORDLU_ERROR_ARGUMENT, name, text, row, column);
}

ordlu_status ordlu_check_array(const char *name, int layout, int64_t rows, int64_t cols,
                               const void *data, int64_t stride) {
    if (layout != ORDLU_ROW_MAJOR && layout != ORDLU_COL_MAJOR)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                          "layout is %d; it must be 101 (row-major) or 102 (column-major)", layout);
    if (rows < 0 || cols < 0)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                          "%s is %" PRId64 " x %" PRId64 "; a size cannot be negative", name, rows,
                          cols);
    if (!data && rows > 0 && cols > 0)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "%s is NULL", name);

    const int64_t least = max64(1, layout == ORDLU_ROW_MAJOR ? cols : rows);
    if (stride < least)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "ld%s is %" PRId64 "; it must be at least %" PRId64,
                          name, stride, least);

    const int64_t lines = layout == ORDLU_ROW_MAJOR ? rows : cols;
    const int64_t most_entries = PTRDIFF_MAX / (int64_t)sizeof(ordlu_complex_double);
    const int64_t largest = max64(stride, lines);
    if (largest != (ordlu_int)largest)
        return ordlu_fail(ORDLU_ERROR_TOO_LARGE,
                          "%s has a dimension of %" PRId64 ", too large for a %d-bit BLAS", name,
                          largest, ORDLU_INT_BITS);
    if (lines > most_entries / stride)
        return ordlu_fail(ORDLU_ERROR_TOO_LARGE, "%s is larger than the address space", name);
    return ORDLU_OK;
}

ordlu_status ordlu_check_band(const char *name, int layout, int64_t rows, int64_t cols, int64_t kl,
                              int64_t ku, const void *data, int64_t stride) {
    if (rows < 0 || cols < 0)
        return ordlu_check_array(name, layout, rows, cols, data, stride);
    if (kl < 0 || ku < 0)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                          "kl is %" PRId64 " and ku is %" PRId64 "; neither can be negative", kl,
                          ku);
    const int64_t largest = max64(rows, max64(kl, ku));
    if (largest > INT64_MAX / 4 || largest != (ordlu_int)largest)
        return ordlu_fail(ORDLU_ERROR_TOO_LARGE,
                          "%s has a dimension of %" PRId64 ", too large for a %d-bit BLAS", name,
                          largest, ORDLU_INT_BITS);
    /* A band with no rows has only corners. */
    return ordlu_check_array(name, layout, kl + ku + 1, cols, rows == 0 ? name : data, stride);
}

ordlu_status ordlu_check_options(const ordlu_options *given, ordlu_options *options) {
    *options = (ordlu_options)ORDLU_OPTIONS_INIT;
    if (!given)
        return ORDLU_OK;
    if (given->size != sizeof *options)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                          "options.size is %zu: start from ORDLU_OPTIONS_INIT, with a header no "
                          "newer than the library",
                          given->size);
    *options = *given;
    if ((unsigned)options->form > ORDLU_FORM_TWO_SIDED)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "options.form is %d, which is no ordlu_form",
                          (int)options->form);
    if ((unsigned)options->zero > ORDLU_ZERO_RELATIVE)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "options.zero is %d, which is no ordlu_zero",
                          (int)options->zero);
    if ((options->zero == ORDLU_ZERO_THRESHOLD || options->zero == ORDLU_ZERO_RELATIVE) &&
        !(isfinite(options->threshold) && options->threshold >= 0))
        return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                          "options.threshold is %g; it must be finite and at least 0",
                          options->threshold);
    return ORDLU_OK;
}
