/* Counts, and can fail, the calls of malloc and calloc made by the test and the static library.
 * The linker's --wrap does not reach shared libraries, so the BLAS and OpenMP are not counted. */
#ifndef ORDLU_TESTS_ALLOCATIONS_H
#define ORDLU_TESTS_ALLOCATIONS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int64_t calls;
    int64_t held_bytes; /* allocated less freed */
    int64_t peak_bytes;
    bool failed; /* whether the call that was to fail took place */
} allocations;

enum { FAIL_NO_ALLOCATION = -1 };

/* Starts counting from zero. Call number `failing_call`, counted from 0, returns NULL. */
void watch_allocations(int64_t failing_call);

/* The counts since watch_allocations. No later call fails. */
allocations seen_allocations(void);

/* Zeroed memory for a test's own use, never NULL. Release it with free. */
void *allocate(int64_t count, int64_t size) __attribute__((returns_nonnull));

#endif
