/* The routines for batches of one instruction set and scalar type. They take a group of matrices at
 * a time, one to a vector lane. */
#ifndef ORDLU_BATCH_KERNELS_H
#define ORDLU_BATCH_KERNELS_H

#include "base/block.h"
#include "ordlu_config.h"

/* As ordlu_strides. Without the public header, a change to it does not compile these again. */
typedef struct {
    int64_t row, column, matrix;
} batch_strides;

/* A view of `count` matrices of one shape. The stride of a dimension of length 1 is 0. */
typedef struct {
    scalar *data;
    int64_t rows, cols, count;
    batch_strides strides;
} batch;

static inline scalar *batch_at(batch a, int64_t i, int64_t j, int64_t k) {
    return a.data + (i * a.strides.row + j * a.strides.column + k * a.strides.matrix);
}

static inline batch matrix_range(batch a, int64_t first, int64_t end) {
    return (batch){batch_at(a, 0, 0, first), a.rows, a.cols, end - first, a.strides};
}

/* Whether the entries of a row lie closer together than those of a column. */
static inline bool goes_by_rows(batch a) {
    const int64_t row = a.strides.row, column = a.strides.column;
    return a.cols > 1 && (a.rows == 1 || max64(column, -column) < max64(row, -row));
}

/* The same memory, with the closer entries in its columns. */
static inline batch batch_as_stored(batch a) {
    const batch_strides swapped = {a.strides.column, a.strides.row, a.strides.matrix};
    return goes_by_rows(a) ? (batch){a.data, a.cols, a.rows, a.count, swapped} : a;
}

/* The `info` of a matrix that a kernel did not change, because of a pivot that is zero, NaN or
 * near an end of the range. */
enum { INFO_DECLINED = -1 };

/* The solve takes this many right-hand sides at a time. */
enum { SOLVE_COLUMNS = 12 };

/* No kernel takes a larger matrix. A packed column has room for a few more entries, which spreads
 * the columns evenly over the sets of the cache. */
enum { LARGEST_LANE_ORDER = 32, PACKED_ROWS = 36 };

typedef enum { BATCH_FACTOR, BATCH_SOLVE, BATCH_INVERT } batch_operation;

/* One call, or a range of its matrices. `b` has no columns, except in a solve. */
typedef struct {
    batch_operation what;
    bool transposing, conjugating; /* A, in a solve */
    batch a, b;
    ordlu_int *info;
} batch_task;

/* The last strip of an inverse may reach this far beyond it. */
enum { SPARE_COLUMNS = 2 };

/* Those of the factors, and then those of the solutions. */
static inline int64_t packed_columns(const batch_task *task) {
    const int64_t n = task->a.cols;
    return n +
           (task->what == BATCH_INVERT ? n + SPARE_COLUMNS : min64(task->b.cols, SOLVE_COLUMNS));
}

typedef struct {
    /* Sets every `info` to 0 or INFO_DECLINED, and returns whether it declined any. `scratch`
     * starts on a cache line, and holds PACKED_ROWS x packed_columns x width scalars. */
    bool (*run)(const batch_task *task, scalar *scratch);

    /* The matrices in a group. */
    int64_t width;
} batch_kernel_table;

extern const batch_kernel_table TYPED(batch_kernels_portable), TYPED(batch_kernels_avx2),
    TYPED(batch_kernels_avx512);

#endif
