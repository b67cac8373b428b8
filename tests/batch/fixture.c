#define _DEFAULT_SOURCE
#include "fixture.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef _OPENMP
#include <omp.h>
#endif

#include "support/allocations.h"

/* Every byte of a NaN that no arithmetic makes. */
enum { MARK = 0xFF, UNSET_INFO = -77 };

static ordlu_strides strides_of(arrangement how, int64_t rows, int64_t cols, int64_t count) {
    switch (how) {
    case COLUMN_STACK:
        return (ordlu_strides){1, rows, rows * cols};
    case ROW_STACK:
        return (ordlu_strides){cols, 1, rows * cols};
    case INDEX_FASTEST:
        return (ordlu_strides){count, count * rows, 1};
    case PADDED_COLUMN_STACK:
        return (ordlu_strides){1, rows + 1, (rows + 1) * cols + 2};
    case PADDED_ROW_STACK:
        return (ordlu_strides){cols + 3, 1, rows * (cols + 3)};
    case SPACED_STACK:
        return (ordlu_strides){1, rows, rows * cols + 1};
    case PADDED_INDEX_FASTEST:
        return (ordlu_strides){(count + 1) * cols + 2, count + 1, 1};
    case INDEX_IN_THE_MIDDLE:
        return (ordlu_strides){1, rows * count, rows};
    case SCATTERED:
        return (ordlu_strides){2, 2 * rows + 1, (2 * rows + 1) * cols};
    default:
        return (ordlu_strides){1, -rows, -rows * cols};
    }
}

static scalar *entry(guarded_batch a, int64_t i, int64_t j, int64_t k) {
    return a.data + (i * a.strides.row + j * a.strides.column + k * a.strides.matrix);
}

static size_t page_size(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

guarded_batch new_batch(arrangement how, int64_t rows, int64_t cols, int64_t count) {
    static int batches_made;
    guarded_batch a = {.rows = rows, .cols = cols, .count = count};
    a.strides = strides_of(how, rows, cols, count);
    const int64_t reaches[] = {(rows - 1) * a.strides.row, (cols - 1) * a.strides.column,
                               (count - 1) * a.strides.matrix};
    int64_t before = 0, after = 0;
    for (int k = 0; k < COUNT_OF(reaches); k++) {
        before -= min64(reaches[k], 0);
        after += max64(reaches[k], 0);
    }
    const size_t bytes = (size_t)(before + 1 + after) * sizeof(scalar), page = page_size();
    a.page_bytes = (size_t)round_up((int64_t)bytes, (int64_t)page);
    char *mapped =
        mmap(NULL, a.page_bytes + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_true(mapped != MAP_FAILED);
    a.pages = mapped + page;
    assert_int_equal(mprotect(a.pages, a.page_bytes, PROT_READ | PROT_WRITE), 0);
    memset(a.pages, MARK, a.page_bytes);
    /* The period is prime, so that it falls in step with no loop of the tests. */
    const bool at_start = batches_made++ % 7 < 2;
    a.data = (scalar *)(a.pages + (at_start ? 0 : a.page_bytes - bytes)) + before;
    a.info = allocate(count + 1, sizeof(ordlu_int));
    for (int64_t k = 0; k <= count; k++)
        a.info[k] = UNSET_INFO;
    return a;
}

void free_batch(guarded_batch a) {
    for (int64_t k = 0; k < a.count; k++)
        for (int64_t j = 0; j < a.cols; j++)
            for (int64_t i = 0; i < a.rows; i++)
                memset(entry(a, i, j, k), MARK, sizeof(scalar));
    assert_int_equal((unsigned char)a.pages[0], MARK);
    assert_true(memcmp(a.pages, a.pages + 1, a.page_bytes - 1) == 0);
    assert_int_equal(a.info[a.count], UNSET_INFO);
    assert_int_equal(munmap(a.pages - page_size(), a.page_bytes + 2 * page_size()), 0);
    free(a.info);
}

void move_into(guarded_batch a, int64_t k, matrix from) {
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = 0; i < a.rows; i++)
            *entry(a, i, j, k) = *at(from, i, j);
    free_matrix(from);
}

matrix matrix_at(guarded_batch a, int64_t k) {
    const matrix copy = new_matrix(ORDLU_COL_MAJOR, a.rows, a.cols, 0);
    for (int64_t j = 0; j < a.cols; j++)
        for (int64_t i = 0; i < a.rows; i++)
            *at(copy, i, j) = *entry(a, i, j, k);
    return copy;
}

guarded_batch clone_batch(guarded_batch a, arrangement how) {
    const guarded_batch copy = new_batch(how, a.rows, a.cols, a.count);
    for (int64_t k = 0; k < a.count; k++)
        move_into(copy, k, matrix_at(a, k));
    return copy;
}

bool same_result(guarded_batch a, int64_t k, guarded_batch b, int64_t place) {
    const matrix x = matrix_at(a, k), y = matrix_at(b, place);
    const bool same = same_bits(x, y) && a.info[k] == b.info[place];
    free_matrix(x);
    free_matrix(y);
    return same;
}

void factor_batch(guarded_batch a) {
    assert_int_equal(TYPED(getrfnp_batch)(a.rows, a.count, a.data, a.strides, a.info), ORDLU_OK);
}

int use_threads(int threads) {
#ifdef _OPENMP
    const int before = omp_get_max_threads();
    omp_set_num_threads(threads);
    return before;
#else
    return threads;
#endif
}
