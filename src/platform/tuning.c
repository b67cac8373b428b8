#include "platform/tuning.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

tuning ordlu_tuning;

static atomic_int active_set = KERNEL_SET_COUNT;

const char *ordlu_kernel_set_name(kernel_set set) {
    static const char *const names[KERNEL_SET_COUNT] = {"portable", "avx2", "avx512"};
    return names[set];
}

bool ordlu_kernel_set_runs_here(kernel_set set) {
#ifdef ORDLU_X86_KERNELS
    __builtin_cpu_init();
    if (set == KERNELS_AVX2)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#ifndef ORDLU_NO_AVX512
    if (set == KERNELS_AVX512)
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl");
#endif
#endif
    return set == KERNELS_PORTABLE;
}

static kernel_set choose_kernel_set(void) {
    const char *wanted = getenv("ORDLU_KERNELS");
    kernel_set chosen = KERNELS_PORTABLE;
    for (kernel_set set = KERNELS_PORTABLE; set < KERNEL_SET_COUNT; set++) {
        if (!ordlu_kernel_set_runs_here(set))
            continue;
        chosen = set;
        if (wanted && strcmp(wanted, ordlu_kernel_set_name(set)) == 0)
            break;
    }
    return chosen;
}

kernel_set ordlu_active_kernel_set(void) {
    if (atomic_load_explicit(&active_set, memory_order_relaxed) == KERNEL_SET_COUNT)
        ordlu_use_kernel_set(choose_kernel_set());
    return (kernel_set)atomic_load_explicit(&active_set, memory_order_relaxed);
}

void ordlu_use_kernel_set(kernel_set set) {
    atomic_store_explicit(&active_set, (int)set, memory_order_relaxed);
}

int ordlu_processor_count(void) {
    static atomic_int known;
    if (known == 0) {
        const long count = sysconf(_SC_NPROCESSORS_CONF);
        known = count > 0 ? (int)count : 1;
    }
    return ordlu_tuning.processors > 0 ? ordlu_tuning.processors : known;
}

bool ordlu_wants_same_bits(void) {
    enum { UNREAD, WANTED, WAIVED };
    static atomic_int setting;
    if (setting == UNREAD) {
        const char *value = getenv("ORDLU_SAME_BITS");
        setting = value && strcmp(value, "0") == 0 ? WAIVED : WANTED;
    }
    return setting == WANTED;
}
