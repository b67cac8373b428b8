/* What a measurement ran on. */
#ifndef ORDLU_BENCH_MACHINE_H
#define ORDLU_BENCH_MACHINE_H

#ifdef __cplusplus
extern "C" {
#endif

/* Calls `report` for the processor, the compiler, the BLAS and ordlu's kernels. */
void describe_machine(void (*report)(const char *name, const char *value));

/* Sets the threads of OpenMP and of the linked BLAS. */
void use_machine_threads(int threads);

#ifdef __cplusplus
}
#endif

#endif
