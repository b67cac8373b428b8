#include "machine.h"

#include <cblas.h>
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

void describe_machine(void (*report)(const char *name, const char *value)) {
    static const char *const builds[] = {"serial", "pthread", "OpenMP"};
    static const char *const settings[] = {"OMP_WAIT_POLICY", "OMP_PROC_BIND", "OMP_PLACES"};
    char name[LINE_SIZE], family[LINE_SIZE], model[LINE_SIZE], processor[4 * LINE_SIZE];
    (void)snprintf(processor, sizeof processor, "%s (family %s, model %s)",
                   processor_fact("model name", name), processor_fact("cpu family", family),
                   processor_fact("model", model));
    report("processor", processor);
    report("compiler", COMPILER);
    report("ordlu kernels", ordlu_kernel_set_name(ordlu_active_kernel_set()));
    report("OpenBLAS", openblas_get_config());
    report("OpenBLAS threading", builds[openblas_get_parallel()]);
    report("OpenBLAS core", openblas_get_corename());
    for (size_t k = 0; k < sizeof settings / sizeof *settings; k++) {
        const char *value = getenv(settings[k]);
        if (value)
            report(settings[k], value);
    }
}
