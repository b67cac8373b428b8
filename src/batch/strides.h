#ifndef ORDLU_BATCH_STRIDES_H
#define ORDLU_BATCH_STRIDES_H

#include "ordlu.h"

/* Checks the batch argument `name`, whose sizes are not negative and whose entries have
 * `entry_bytes`. Then sets the stride of each dimension of length 1 to 0, and all three where the
 * batch has no entries. */
ordlu_status ordlu_check_batch(const char *name, int64_t rows, int64_t cols, int64_t count,
                               const void *data, size_t entry_bytes, ordlu_strides *strides);

#endif
