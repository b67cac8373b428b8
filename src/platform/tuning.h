/* Overrides for tests and benchmarks, which link the static library. Not public. */
#ifndef ORDLU_PLATFORM_TUNING_H
#define ORDLU_PLATFORM_TUNING_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { KERNELS_PORTABLE, KERNELS_AVX2, KERNELS_AVX512, KERNEL_SET_COUNT } kernel_set;

/* "portable", "avx2" or "avx512": the values of the environment variable ORDLU_KERNELS. */
const char *ordlu_kernel_set_name(kernel_set set);
bool ordlu_kernel_set_runs_here(kernel_set set);

/* The best set that runs here, unless the environment or ordlu_use_kernel_set chose another. */
kernel_set ordlu_active_kernel_set(void);
void ordlu_use_kernel_set(kernel_set set);

/* The active set's copy of a table of kernels, which is `table`_portable, _avx2 or _avx512. */
#ifdef ORDLU_NO_AVX512
#define WIDEST_TABLE(table) TYPED(table##_avx2)
#else
#define WIDEST_TABLE(table) TYPED(table##_avx512)
#endif
#ifdef ORDLU_X86_KERNELS
#define ACTIVE_TABLE(table)                                                                        \
    ((const __typeof__(TYPED(table##_portable)) *const[]){                                         \
        &TYPED(table##_portable), &TYPED(table##_avx2),                                            \
        &WIDEST_TABLE(table)}[ordlu_active_kernel_set()])
#else
#define ACTIVE_TABLE(table) (&TYPED(table##_portable))
#endif

/* The processors of the machine, whichever of them this process may use. */
int ordlu_processor_count(void);

/* Whether results must not depend on the number of threads: true unless ORDLU_SAME_BITS is 0. */
bool ordlu_wants_same_bits(void);

/* The tasks of engine/schedule.h. */
typedef enum { TASK_PIVOT, TASK_LOWER, TASK_UPPER, TASK_UPDATE } task_kind;

typedef struct {
    task_kind kind;
    int64_t step, first_row, end_row, first_column, end_column;
} task_label;

typedef struct {
    /* 0 leaves the choice to the library. Any other panel width also sends small matrices through
     * the task graph, in tiles that do not follow the threads. */
    int64_t panel_width, tile_rows, tile_columns;
    /* Unless 0, stands in for ordlu_processor_count. */
    int processors;
    /* Look for neither symmetry nor zeros, to measure what looking costs. */
    bool ignore_structure;
    /* Called on the task's thread, before and after it runs. */
    void (*observe)(const task_label *task, bool finished);
    /* Replaces the first primes that the exact test draws; 0 ends the list. Each is 1 modulo 4
     * and lies between 2^22 and 2^23. */
    const int32_t *primes;
} tuning;

/* Set it only while no factorization runs. */
extern tuning ordlu_tuning;

#endif
