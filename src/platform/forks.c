#include "platform/forks.h"

#include <pthread.h>

#if defined(_OPENMP) && defined(__linux__)
#include <link.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool holds(const struct dl_phdr_info *object, uintptr_t address) {
    for (int k = 0; k < object->dlpi_phnum; k++)
        if (object->dlpi_phdr[k].p_type == PT_LOAD &&
            address - object->dlpi_addr - object->dlpi_phdr[k].p_vaddr <
                object->dlpi_phdr[k].p_memsz)
            return true;
    return false;
}

enum { NEITHER, ORDLU, OPENMP };

static int which_library(struct dl_phdr_info *object, size_t size __attribute__((unused)),
                         void *data __attribute__((unused))) {
    if (holds(object, (uintptr_t)which_library))
        return ORDLU;
    return holds(object, (uintptr_t)omp_get_max_threads) ? OPENMP : NEITHER;
}

/* Linux marks a process from its fork to its exec, in the seventh field after the name. */
static bool forked_without_exec(void) {
    enum { PF_FORKNOEXEC = 0x40, FLAGS_FIELD = 7 };
    FILE *file = fopen("/proc/self/stat", "re");
    if (!file)
        return false;
    char text[256];
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    (void)fclose(file);
    const char *field = strrchr(text, ')');
    for (int k = 0; field && k < FLAGS_FIELD; k++)
        field = strchr(field + 1, ' ');
    return field && strtoul(field, NULL, 10) & PF_FORKNOEXEC;
}

/* Libraries are listed as they were loaded. An OpenMP that came with ordlu has had no threads. */
static bool missed_a_fork(void) {
    return dl_iterate_phdr(which_library, NULL) == OPENMP && forked_without_exec();
}
#else
static bool missed_a_fork(void) {
    return false;
}
#endif

static bool lost_threads;

static void note_fork(void) {
    lost_threads = true;
}

__attribute__((constructor)) static void watch_forks(void) {
    lost_threads = missed_a_fork();
    (void)pthread_atfork(NULL, NULL, note_fork);
}

bool ordlu_lost_threads_in_fork(void) {
    return lost_threads;
}
