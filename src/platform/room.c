#include "platform/room.h"

#include <ctype.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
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

/* A number of kilobytes, unless a letter gives another unit. 0 if the variable is not set. */
static size_t bytes_in_variable(const char *name) {
    static const char units[] = "BKMGT";
    const char *setting = getenv(name);
    if (!setting)
        return 0;
    char *rest = NULL;
    const size_t number = strtoul(setting, &rest, 10);
    rest += strspn(rest, " \t");
    const char *unit = strchr(units, *rest ? toupper((unsigned char)*rest) : 'K');
    const double bytes = unit ? ldexp((double)number, 10 * (int)(unit - units)) : 0;
    return (size_t)fmin(bytes, (double)(SIZE_MAX / 4));
}

static size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

/* The runtimes heed different variables where the standard one is not set, so take the largest. */
static size_t stack_bytes(void) {
    size_t bytes = bytes_in_variable("OMP_STACKSIZE");
    pthread_attr_t defaults;
    if (bytes == 0 && pthread_attr_init(&defaults) == 0) {
        (void)pthread_attr_getstacksize(&defaults, &bytes);
        (void)pthread_attr_destroy(&defaults);
    }
    bytes = larger(bytes, bytes_in_variable("OMP_STACKSIZE_ALL"));
    bytes = larger(bytes, bytes_in_variable("GOMP_STACKSIZE"));
    return larger(bytes, bytes_in_variable("KMP_STACKSIZE"));
}

int ordlu_room_for_threads(int wanted, size_t extra_bytes, size_t spare_bytes) {
    const size_t each = stack_bytes() + THREAD_HEAP_BYTES + extra_bytes;
    int count = wanted;
    while (count > 0 && ((size_t)count > (SIZE_MAX - spare_bytes) / each ||
                         !fits((size_t)count * each + spare_bytes)))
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
