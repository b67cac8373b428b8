#include "machine.h"

#include <cblas.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "platform/tuning.h"

#ifdef __clang__
#define COMPILER __VERSION__
#else
#define COMPILER "GCC " __VERSION__
#endif

enum { LINE_SIZE = 256 };

/* The result points into `line`. */
static const char *processor_fact(const char *key, char line[LINE_SIZE]) {
    const char *value = "unknown";
    FILE *file = fopen("/proc/cpuinfo", "r");
    if (!file)
        return value;
    while (fgets(line, LINE_SIZE, file)) {
        line[strcspn(line, "\n")] = 0;
        const char *colon = strstr(line, ": ");
        if (colon && strncmp(line, key, strlen(key)) == 0 && line[strlen(key)] == '\t') {
            value = colon + 2;
            break;
        }
    }
    (void)fclose(file);
    return value;
}

#ifdef BENCH_ON_MKL
static void describe_blas(void (*report)(const char *name, const char *value)) {
    report("BLAS", "MKL");
}

/* Its GNU layer follows OpenMP. */
static void use_blas_threads(int threads) {
    (void)threads;
}
#else
static void describe_blas(void (*report)(const char *name, const char *value)) {
    static const char *const builds[] = {"serial", "pthread", "OpenMP"};
    report("BLAS", openblas_get_config());
    report("OpenBLAS threading", builds[openblas_get_parallel()]);
    /* An OpenBLAS that is older than the processor falls back on its SSE3 kernels. */
    const kernel_set set = ordlu_active_kernel_set();
    if (strcmp(openblas_get_corename(), "Prescott") == 0 && set != KERNELS_PORTABLE)
        report("slow BLAS; set",
               set == KERNELS_AVX2 ? "OPENBLAS_CORETYPE=Haswell" : "OPENBLAS_CORETYPE=SkylakeX");
}

static void use_blas_threads(int threads) {
    openblas_set_num_threads(threads);
}
#endif

void use_machine_threads(int threads) {
    use_blas_threads(threads);
    omp_set_num_threads(threads);
}

void describe_machine(void (*report)(const char *name, const char *value)) {
    static const char *const settings[] = {"OMP_WAIT_POLICY", "OMP_PROC_BIND", "OMP_PLACES",
                                           "OPENBLAS_CORETYPE", "MKL_ENABLE_INSTRUCTIONS"};
    char name[LINE_SIZE], family[LINE_SIZE], model[LINE_SIZE], processor[4 * LINE_SIZE];
    (void)snprintf(processor, sizeof processor, "%s (family %s, model %s)",
                   processor_fact("model name", name), processor_fact("cpu family", family),
                   processor_fact("model", model));
    report("processor", processor);
    report("compiler", COMPILER);
    report("ordlu kernels", ordlu_kernel_set_name(ordlu_active_kernel_set()));
    describe_blas(report);
    for (size_t k = 0; k < sizeof settings / sizeof *settings; k++) {
        const char *value = getenv(settings[k]);
        if (value)
            report(settings[k], value);
    }
}
