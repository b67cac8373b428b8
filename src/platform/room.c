#include "platform/room.h"

#include <ctype.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "base/error.h"

/* What the GNU C library maps when a thread first allocates. */
enum { THREAD_HEAP_BYTES = 64 << 20 };

static rlim_t limit_on(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

bool ordlu_room_is_limited(void) {
    return limit_on(RLIMIT_AS) != RLIM_INFINITY || limit_on(RLIMIT_DATA) != RLIM_INFINITY;
}

/* Asking the kernel is exact, and touches no page. */
static bool fits(size_t bytes) {
    void *trial = mmap(NULL, bytes, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return trial != MAP_FAILED && munmap(trial, bytes) == 0;
}

/* OMP_STACKSIZE is a number of kilobytes, unless a letter gives another unit. */
static size_t stack_bytes(void) {
    const char *setting = getenv("OMP_STACKSIZE");
    char *unit = NULL;
    const size_t number = setting ? strtoul(setting, &unit, 10) : 0;
    if (number > 0) {
        while (*unit == ' ')
            unit++;
        const int letter = toupper((unsigned char)*unit);
        return number << (letter == 'B' ? 0 : letter == 'M' ? 20 : letter == 'G' ? 30 : 10);
    }
    size_t bytes = 0;
    pthread_attr_t defaults;
    if (pthread_attr_init(&defaults) == 0) {
        (void)pthread_attr_getstacksize(&defaults, &bytes);
        (void)pthread_attr_destroy(&defaults);
    }
    return bytes;
}

int ordlu_room_for_threads(int wanted, size_t extra_bytes) {
    const size_t each = stack_bytes() + THREAD_HEAP_BYTES + extra_bytes;
    int count = wanted;
    while (count > 0 && ((size_t)count > SIZE_MAX / each || !fits((size_t)count * each)))
        count -= 1 + count / 8;
    return count;
}

ordlu_status ordlu_check_room_for_buffer(void) {
    if (!ordlu_room_is_limited() || fits(BLAS_BUFFER_BYTES))
        return ORDLU_OK;
    const rlim_t space = limit_on(RLIMIT_AS), data = limit_on(RLIMIT_DATA);
    return ordlu_fail(ORDLU_ERROR_MEMORY,
                      "out of memory: the BLAS needs %d MiB for its buffer, and the limit of "
                      "`ulimit -%c %llu` leaves less",
                      BLAS_BUFFER_BYTES >> 20, space <= data ? 'v' : 'd',
                      (unsigned long long)(space <= data ? space : data) / 1024);
}
