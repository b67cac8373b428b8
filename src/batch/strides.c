#include "batch/strides.h"

#include <inttypes.h>

#include "base/error.h"
#include "base/index.h"

/* `last` is the highest index, and `step` the magnitude of the stride. */
typedef struct {
    int64_t last, step;
} axis;

enum { AXES = 3 };

/* The distance between the outermost entries, or -1 where that is above `limit`. */
static int64_t find_span(axis axes[AXES], int64_t limit) {
    int64_t span = 0;
    for (int k = 0; k < AXES; k++) {
        int64_t reach;
        if (axes[k].step < -limit)
            return -1;
        axes[k].step = max64(axes[k].step, -axes[k].step);
        if (__builtin_mul_overflow(axes[k].last, axes[k].step, &reach) || reach > limit - span)
            return -1;
        span += reach;
    }
    return span;
}

/* Whether each step clears all that the shorter steps reach, as in any slice of an array. */
static bool is_nested(const axis axes[AXES]) {
    for (int k = 0; k < AXES; k++) {
        int64_t reach = 0;
        for (int other = 0; other < AXES; other++)
            if (other != k && axes[other].step <= axes[k].step)
                reach += axes[other].last * axes[other].step;
        if (axes[k].last > 0 && axes[k].step <= reach)
            return false;
    }
    return true;
}

/* Tries every move along the two shorter axes, and sees whether the longest can undo it. */
static bool overlaps(const axis axes[AXES], int64_t span) {
    if (is_nested(axes))
        return false;
    int64_t entries = 1;
    int longest = 0;
    for (int k = 0; k < AXES; k++) {
        if ((axes[k].last > 0 && axes[k].step == 0) ||
            __builtin_mul_overflow(entries, axes[k].last + 1, &entries) || entries > span + 1)
            return true;
        longest = axes[k].last > axes[longest].last ? k : longest;
    }
    const axis a = axes[(longest + 1) % AXES], b = axes[(longest + 2) % AXES], c = axes[longest];
    for (int64_t i = 0; i <= a.last; i++) {
        for (int64_t j = i == 0 ? 1 : -b.last; j <= b.last; j++) {
            const int64_t move = i * a.step + j * b.step;
            if (move % c.step == 0 && max64(move, -move) / c.step <= c.last)
                return true;
        }
    }
    return false;
}

ordlu_status ordlu_check_batch(const char *name, int64_t rows, int64_t cols, int64_t count,
                               const void *data, size_t entry_bytes, ordlu_strides *strides) {
    if (rows == 0 || cols == 0 || count == 0) {
        *strides = (ordlu_strides){0, 0, 0};
        return ORDLU_OK;
    }
    if (!data)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "%s is NULL", name);

    const ordlu_strides given = *strides;
    *strides = (ordlu_strides){rows > 1 ? given.row : 0, cols > 1 ? given.column : 0,
                               count > 1 ? given.matrix : 0};
    axis axes[AXES] = {
        {rows - 1, strides->row}, {cols - 1, strides->column}, {count - 1, strides->matrix}};
    const int64_t span = find_span(axes, PTRDIFF_MAX / (int64_t)entry_bytes - 1);
    if (span >= 0 && !overlaps(axes, span))
        return ORDLU_OK;
    return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                      "the strides of %s %s: row %" PRId64 ", column %" PRId64 ", matrix %" PRId64
                      ", for %" PRId64 " x %" PRId64 " matrices and a count of %" PRId64,
                      name, span < 0 ? "overflow the address space" : "make entries overlap",
                      given.row, given.column, given.matrix, rows, cols, count);
}
