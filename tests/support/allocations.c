#include "allocations.h"

#include <malloc.h>
#include <stdatomic.h>
#include <stdlib.h>

/* The names that --wrap looks for are reserved in C, so only the symbols carry them. */
void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void real_free(void *memory) __asm__("__real_free");
void *counted_malloc(size_t size) __asm__("__wrap_malloc");
void *counted_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void counted_free(void *memory) __asm__("__wrap_free");

static _Atomic int64_t calls, held_bytes, peak_bytes, call_to_fail = FAIL_NO_ALLOCATION;

static bool next_call_fails(void) {
    return calls++ == call_to_fail;
}

static void *count_bytes(void *memory) {
    const int64_t bytes = (int64_t)malloc_usable_size(memory);
    const int64_t held = atomic_fetch_add(&held_bytes, bytes) + bytes;
    int64_t peak = peak_bytes;
    while (held > peak && !atomic_compare_exchange_weak(&peak_bytes, &peak, held)) {
    }
    return memory;
}

void *counted_malloc(size_t size) {
    return next_call_fails() ? NULL : count_bytes(real_malloc(size));
}

void *counted_calloc(size_t count, size_t size) {
    return next_call_fails() ? NULL : count_bytes(real_calloc(count, size));
}

void counted_free(void *memory) {
    held_bytes -= (int64_t)malloc_usable_size(memory);
    real_free(memory);
}

void watch_allocations(int64_t failing_call) {
    calls = 0;
    held_bytes = 0;
    peak_bytes = 0;
    call_to_fail = failing_call;
}

allocations seen_allocations(void) {
    const int64_t failing_call = atomic_exchange(&call_to_fail, FAIL_NO_ALLOCATION);
    return (allocations){calls, held_bytes, peak_bytes, 0 <= failing_call && failing_call < calls};
}

void *allocate(int64_t count, int64_t size) {
    void *memory = count_bytes(real_calloc(count > 0 ? (size_t)count : 1, (size_t)size));
    if (!memory)
        abort();
    return memory;
}
