#include "platform/pages.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

void *ordlu_allocate_large(size_t bytes) {
    char *memory = malloc(bytes);
#ifdef MADV_HUGEPAGE
    enum { HUGE_PAGE = 2 << 20 };
    const size_t skipped = -(uintptr_t)memory & (HUGE_PAGE - 1);
    if (memory && bytes >= skipped + HUGE_PAGE)
        (void)madvise(memory + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return memory;
}
