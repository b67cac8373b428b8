/* Room in the address space. Without it OpenBLAS retries for ever, and OpenMP ends the process. */
#ifndef ORDLU_PLATFORM_ROOM_H
#define ORDLU_PLATFORM_ROOM_H

#include "ordlu.h"

/* OpenBLAS's buffer for one caller on x86-64, which no BLAS that we know exceeds, and a margin. */
enum { BLAS_BUFFER_BYTES = 130 << 20 };

bool ordlu_room_is_limited(void);

/* How many new threads fit, up to `wanted`, if each also takes `extra_bytes`, and `spare_bytes`
 * must remain. */
int ordlu_room_for_threads(int wanted, size_t extra_bytes, size_t spare_bytes);

/* An error that names the limit, unless one buffer fits. */
ordlu_status ordlu_check_room_for_buffer(void);

#endif
