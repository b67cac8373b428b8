#include <inttypes.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "cli/io/reader.h"

size_t io_scalar_size(io_scalar scalar) {
    return (io_is_single(scalar) ? sizeof(float) : sizeof(double)) << io_is_complex(scalar);
}

static uint64_t least(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static uint64_t process_limit(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 ? limit.rlim_cur : UINT64_MAX;
}

static uint64_t container_limit(const char *path) {
    FILE *file = fopen(path, "r");
    if (!file)
        return UINT64_MAX;
    char text[32];
    io_cursor cursor = {text, text + fread(text, 1, sizeof text, file), 1};
    (void)fclose(file);
    int64_t limit = 0;
    return io_parse_count(io_next_word(&cursor), &limit) ? (uint64_t)limit : UINT64_MAX;
}

uint64_t io_memory_limit(void) {
    uint64_t limit = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    limit = least(limit, least(process_limit(RLIMIT_AS), process_limit(RLIMIT_DATA)));
    limit = least(limit, container_limit("/sys/fs/cgroup/memory.max"));
    limit = least(limit, container_limit("/sys/fs/cgroup/memory/memory.limit_in_bytes"));
    return least(limit, PTRDIFF_MAX);
}

/* Faulting in small pages would take as long as parsing short numbers does. */
static void prefer_huge_pages(char *values, size_t size) {
#ifdef MADV_HUGEPAGE
    enum { HUGE_PAGE = 1 << 21 };
    size_t offset = -(uintptr_t)values % HUGE_PAGE;
    if (size > offset + HUGE_PAGE)
        (void)madvise(values + offset, (size - offset) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
}

double io_working_bytes(const io_matrix *shape) {
    enum { COPIES = 2, VECTORS = 16 }; /* pivots, noise, and x with its residual */
    const double size = (double)io_scalar_size(shape->scalar);
    const double lines = (double)(shape->rows > shape->columns ? shape->rows : shape->columns);
    return size * (COPIES * (double)io_height(shape) * (double)shape->columns +
                   (shape->is_band ? VECTORS * lines : 0));
}

bool io_allocate_like(const io_reader *reader, int64_t line, io_matrix shape, io_matrix *matrix) {
    *matrix = (io_matrix){0};
    const int64_t height = io_height(&shape), rows = shape.rows, columns = shape.columns;
    const size_t size = io_scalar_size(shape.scalar);
    /* An empty matrix counts as one row or column: work on it still walks along its other side. */
    double gigabytes =
        (double)(height ? height : 1) * (double)(columns ? columns : 1) * (double)size / 1e9;
    double limit = (double)reader->memory_limit / 1e9;
    if (gigabytes > limit)
        return IO_REFUSE(reader, line,
                         "a %s %" PRId64 " x %" PRId64 " matrix needs %.4g GB, but the limit is "
                         "%.4g GB, the memory that this process may use",
                         shape.is_band ? "banded" : "dense", rows, columns, gigabytes, limit);
    shape.row_names = shape.column_names = NULL;
    shape.values = calloc((size_t)(height * columns) + 1, size);
    if (!shape.values)
        return IO_REFUSE(reader, line,
                         "out of memory for a %" PRId64 " x %" PRId64 " matrix (%.4g GB)", rows,
                         columns, gigabytes);
    prefer_huge_pages(shape.values, (size_t)(height * columns) * size);
    *matrix = shape;
    return true;
}

bool io_allocate(const io_reader *reader, int64_t line, io_scalar scalar, int64_t rows,
                 int64_t columns, io_matrix *matrix) {
    const io_matrix shape = {.scalar = scalar, .rows = rows, .columns = columns};
    return io_allocate_like(reader, line, shape, matrix);
}

bool io_matrix_create_like(io_matrix *matrix, io_matrix shape, io_error *error) {
    io_reader reader = {.memory_limit = io_memory_limit(), .error = error};
    return io_allocate_like(&reader, 0, shape, matrix);
}

bool io_matrix_create(io_matrix *matrix, io_scalar scalar, int64_t rows, int64_t columns,
                      io_error *error) {
    io_reader reader = {.memory_limit = io_memory_limit(), .error = error};
    return io_allocate(&reader, 0, scalar, rows, columns, matrix);
}

static void free_names(char **names, int64_t count) {
    for (int64_t k = 0; names && k < count; k++)
        free(names[k]);
    free((void *)names);
}

void io_matrix_free(io_matrix *matrix) {
    free(matrix->values);
    free_names(matrix->row_names, matrix->rows);
    free_names(matrix->column_names, matrix->columns);
    *matrix = (io_matrix){0};
}

void io_sparse_free(io_sparse *matrix) {
    free(matrix->starts);
    free(matrix->indices);
    io_matrix_free(&matrix->entries);
    *matrix = (io_sparse){0};
}

void *io_allocate_strip(const io_matrix *matrix) {
    int64_t rows = matrix->rows < IO_STRIP ? matrix->rows : IO_STRIP;
    return calloc((size_t)(rows * matrix->columns) + 1, io_scalar_size(matrix->scalar));
}

/* Inlined, so that `size` is a constant. */
static inline void transpose(io_matrix *matrix, int64_t first, int64_t count, const char *values,
                             size_t size) {
    char *out = matrix->values;
    int64_t rows = matrix->rows;
    int64_t columns = matrix->columns;
    for (int64_t j = 0; j < columns; j++)
        for (int64_t i = 0; i < count; i++)
            memcpy(out + (size_t)(first + i + j * rows) * size,
                   values + (size_t)(i * columns + j) * size, size);
}

void io_set_rows(io_matrix *matrix, int64_t first, int64_t count, const void *values) {
    size_t size = io_scalar_size(matrix->scalar);
    if (size == 4)
        transpose(matrix, first, count, values, 4);
    else if (size == 8)
        transpose(matrix, first, count, values, 8);
    else
        transpose(matrix, first, count, values, 16);
}
