/* The functions, beyond the standard ones, by which a BLAS tells what it is and sets its threads.
 */
#ifndef ORDLU_PLATFORM_CONTROLS_H
#define ORDLU_PLATFORM_CONTROLS_H

#include <stdint.h>

#define OPENBLAS_CONTROLS(X)                                                                       \
    X(OPENBLAS, int, openblas_get_parallel, (void))                                                \
    X(OPENBLAS, char *, openblas_get_config, (void))                                               \
    X(OPENBLAS, int, openblas_get_num_threads, (void))                                             \
    X(OPENBLAS, void, openblas_set_num_threads, (int))
#define MKL_CONTROLS(X) X(MKL, int, MKL_Set_Num_Threads_Local, (int))
#define BLIS_CONTROLS(X)                                                                           \
    X(BLIS, const char *, bli_info_get_version_str, (void))                                        \
    X(NEWER_BLIS, int, bli_info_get_enable_tls, (void))                                            \
    X(BLIS, int64_t, bli_thread_get_num_threads, (void))                                           \
    X(BLIS, void, bli_thread_set_num_threads, (int64_t))                                           \
    X(BLIS, int64_t, bli_thread_get_jc_nt, (void))                                                 \
    X(BLIS, int64_t, bli_thread_get_pc_nt, (void))                                                 \
    X(BLIS, int64_t, bli_thread_get_ic_nt, (void))                                                 \
    X(BLIS, int64_t, bli_thread_get_jr_nt, (void))                                                 \
    X(BLIS, int64_t, bli_thread_get_ir_nt, (void))                                                 \
    X(BLIS, void, bli_thread_set_ways, (int64_t, int64_t, int64_t, int64_t, int64_t))
#define CONTROLS(X)                                                                                \
    OPENBLAS_CONTROLS(X)                                                                           \
    MKL_CONTROLS(X)                                                                                \
    BLIS_CONTROLS(X)                                                                               \
    X(SHARED, int, flexiblas_get_num_threads, (void))                                              \
    X(OPENMP, int, omp_get_max_threads, (void))                                                    \
    X(OPENMP, void, omp_set_num_threads, (int))

/* Each is NULL if the BLAS lacks it. */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): this is a declaration. */
#define MEMBER(family, result, name, arguments) result(*name) arguments;
typedef struct {
    CONTROLS(MEMBER)
} controls;

/* What openblas_get_parallel returns. */
enum { OPENBLAS_SERIAL, OPENBLAS_PTHREAD, OPENBLAS_OPENMP };

/* Those of the library that answers ordlu's GEMM. For FlexiBLAS, which may have loaded several back
 * ends, those of each family in the process. */
controls ordlu_find_controls(void);

#endif
