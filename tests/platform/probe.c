/* usage: probe ORDER CALLERS [TILE]
 * Factors one matrix from several threads at once, and checks each product of the factors. Prints a
 * hash of the factors and the number of threads that were started, or else ordlu's error. */
#include <dlfcn.h>
#include <inttypes.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ordlu.h"
#include "platform/tuning.h"

enum { MOST_CALLERS = 16, REFUSED = 2 };

static int64_t n;
static atomic_int started;

/* Also sees the threads that a BLAS starts and joins within one call. */
__attribute__((visibility("default"))) int counting_create(pthread_t *thread,
                                                           const pthread_attr_t *attributes,
                                                           void *(*work)(void *),
                                                           void *job) __asm__("pthread_create");
int counting_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*work)(void *),
                    void *job) {
    __typeof__(counting_create) *create = dlsym(RTLD_NEXT, "pthread_create");
    started++;
    return create(thread, attributes, work, job);
}

static double entry(int64_t i, int64_t j) {
    return (double)((i * 7919 + j * 104729 + i * j) % 1009) / 1009 - 0.5 + (i == j ? (double)n : 0);
}

/* Compares L (U e) with A e, for a vector e of ones. */
static bool multiplies_back(const double *lu, double *upper_sums) {
    bool right = true;
    for (int64_t i = 0; i < n; i++) {
        double difference = 0;
        upper_sums[i] = 0;
        for (int64_t j = 0; j < n; j++) {
            if (j < i)
                difference += lu[i + j * n] * upper_sums[j];
            else
                upper_sums[i] += lu[i + j * n];
            difference -= entry(i, j);
        }
        right = right && fabs(difference + upper_sums[i]) <= 1e-12 * (double)n;
    }
    return right;
}

typedef struct {
    double *a;
    uint64_t hash;
    int status;
} caller;

static void *factor(void *job) {
    caller *c = job;
    for (int64_t k = 0; k < n * n; k++)
        c->a[k] = entry(k % n, k / n);
    const ordlu_int order = (ordlu_int)n;
    if (ordlu_dgetrfnp(ORDLU_COL_MAJOR, order, order, c->a, order) == ORDLU_INFO_MEMORY) {
        puts(ordlu_last_error()->message);
        c->status = REFUSED;
        return NULL;
    }
    c->status = !multiplies_back(c->a, c->a + n * n);
    for (int64_t k = 0; k < n * n; k++) {
        uint64_t bits = 0;
        memcpy(&bits, &c->a[k], sizeof bits);
        c->hash = c->hash * 1099511628211U + bits;
    }
    return NULL;
}

int main(int argc, char **argv) {
    const long count = argc > 2 ? strtol(argv[2], NULL, 10) : 0;
    if (count < 1 || count > MOST_CALLERS)
        return 1;
    n = strtol(argv[1], NULL, 10);
    if (argc > 3)
        ordlu_tuning.panel_width = ordlu_tuning.tile_rows = ordlu_tuning.tile_columns =
            strtol(argv[3], NULL, 10);
    double *memory = malloc((size_t)(count * n * (n + 1)) * sizeof(double));
    if (!memory)
        return 1;
    caller callers[MOST_CALLERS] = {{memory, 0, 0}};
    pthread_t threads[MOST_CALLERS];
    started = 0;
    for (int k = 1; k < count; k++) {
        callers[k].a = memory + k * n * (n + 1);
        if (counting_create(&threads[k], NULL, factor, &callers[k]) != 0)
            abort();
    }
    factor(&callers[0]);
    int status = callers[0].status;
    for (int k = 1; k < count; k++) {
        pthread_join(threads[k], NULL);
        status |= callers[k].status ? callers[k].status : callers[k].hash != callers[0].hash;
    }
    if (status == 0)
        printf("%016" PRIx64 " %d\n", callers[0].hash, started);
    free(memory);
    return status;
}
