/* Records the cause of an error for ordlu_last_error, and checks common arguments. */
#ifndef ORDLU_BASE_ERROR_H
#define ORDLU_BASE_ERROR_H

#include "ordlu.h"

enum { MESSAGE_BYTES = 200 };

/* Each returns the status that it records. */
ordlu_status ordlu_fail(ordlu_status status, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
ordlu_status ordlu_fail_like(ordlu_error other);
ordlu_status ordlu_fail_memory(void);
ordlu_status ordlu_fail_cancelled(void);
ordlu_status ordlu_fail_not_finite(const char *name, int64_t row, int64_t column, bool is_nan);
ordlu_status ordlu_fail_negative(const char *name, int64_t row, int64_t column, double entry);

/* Lets a call that recovers from an error leave ordlu_last_error as it found it. */
typedef struct {
    ordlu_error error;
    char message[MESSAGE_BYTES];
} kept_error;

void ordlu_keep_error(kept_error *kept);
void ordlu_restore_error(const kept_error *kept);

/* Checks the layout, shape, pointer and leading dimension of the array argument `name`. */
ordlu_status ordlu_check_array(const char *name, int layout, int64_t rows, int64_t cols,
                               const void *data, int64_t stride);

/* The same for band storage, and its half-bandwidths. */
ordlu_status ordlu_check_band(const char *name, int layout, int64_t rows, int64_t cols, int64_t kl,
                              int64_t ku, const void *data, int64_t stride);

/* Checks `given`, which may be NULL, and copies it to *options. */
ordlu_status ordlu_check_options(const ordlu_options *given, ordlu_options *options);

#endif
