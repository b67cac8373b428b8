#ifndef ORDLU_TESTS_IO_FUZZ_H
#define ORDLU_TESTS_IO_FUZZ_H

#include <stddef.h>
#include <stdint.h>

/* The promise of the readers that these bytes make them break, or NULL. */
const char *broken_promise(const char *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

#endif
