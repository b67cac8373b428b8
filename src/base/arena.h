/* Carves all workspace out of one block, so that nothing can fail once the matrix has changed.
 * Carving from an arena with no memory only adds up the size. */
#ifndef ORDLU_BASE_ARENA_H
#define ORDLU_BASE_ARENA_H

#include <stdlib.h>

#include "base/matrix.h"

enum { CACHE_LINE = 64 };

typedef struct {
    char *memory;
    size_t used;
} arena;

static inline void *carve(arena *from, int64_t count, size_t size) {
    const size_t start = from->used;
    from->used += (size_t)round_up(count * (int64_t)size, CACHE_LINE);
    if (!from->memory)
        return NULL;
    return from->memory + start + (-(uintptr_t)from->memory & (CACHE_LINE - 1));
}

/* Column-major. Columns take an odd number of cache lines, so that they do not evict each other. */
static inline matrix carve_matrix(arena *from, int64_t rows, int64_t cols) {
    const int64_t line = CACHE_LINE / sizeof(scalar), stride = (divide_up(rows, line) | 1) * line;
    return view(ORDLU_COL_MAJOR, rows, cols, carve(from, stride * cols, sizeof(scalar)), stride);
}

/* The memory that the same carving needs, wherever it starts. */
static inline size_t bytes_needed(const arena *measured) {
    return measured->used + CACHE_LINE;
}

/* Small workspaces lie on the stack. This holds that of the strict test up to 128 x 128. */
enum { ARENA_ON_STACK = 64 * 1024 };

typedef struct {
    _Alignas(CACHE_LINE) char on_stack[ARENA_ON_STACK];
    char *allocated;
} arena_memory;

/* An arena with room for the carving that was measured, or with no memory. Free `allocated`. */
static inline arena provide(arena_memory *memory, const arena *measured) {
    const bool fits = bytes_needed(measured) <= ARENA_ON_STACK;
    memory->allocated = fits ? NULL : malloc(bytes_needed(measured));
    return (arena){fits ? memory->on_stack : memory->allocated, 0};
}

#endif
