#include "platform/vendor.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "ordlu.h"
#include "platform/blas_name.h"

#ifdef _OPENMP
#include <omp.h>
#endif

/* ---- Finding its functions ----------------------------------------------------------------- */

void BLAS_NAME(dgemm_)(void);
void BLAS_NAME(dtrsm_)(const char *side, const char *uplo, const char *trans, const char *diag,
                       const ordlu_int *m, const ordlu_int *n, const double *alpha, const double *a,
                       const ordlu_int *lda, double *b, const ordlu_int *ldb, size_t, size_t,
                       size_t, size_t);

#define CONTROLS(X)                                                                                \
    X(OPENBLAS, int, openblas_get_parallel, (void))                                                \
    X(OPENBLAS, char *, openblas_get_config, (void))                                               \
    X(OPENBLAS, int, openblas_get_num_threads, (void))                                             \
    X(OPENBLAS, void, openblas_set_num_threads, (int))                                             \
    X(MKL, int, MKL_Set_Num_Threads_Local, (int))                                                  \
    X(BLIS, int64_t, bli_thread_get_num_threads, (void))                                           \
    X(BLIS, void, bli_thread_set_num_threads, (int64_t))                                           \
    X(BLIS, int64_t, bli_thread_get_jc_nt, (void))                                                 \
    X(BLIS, int64_t, bli_thread_get_pc_nt, (void))                                                 \
    X(BLIS, int64_t, bli_thread_get_ic_nt, (void))                                                 \
    X(BLIS, int64_t, bli_thread_get_jr_nt, (void))                                                 \
    X(BLIS, int64_t, bli_thread_get_ir_nt, (void))                                                 \
    X(BLIS, void, bli_thread_set_ways, (int64_t, int64_t, int64_t, int64_t, int64_t))              \
    X(SHARED, int, flexiblas_get_num_threads, (void))                                              \
    X(SHARED, void, flexiblas_set_num_threads, (int))                                              \
    X(OPENMP, int, omp_get_max_threads, (void))                                                    \
    X(OPENMP, void, omp_set_num_threads, (int))

/* Each is NULL if the BLAS lacks it. */
/* NOLINTBEGIN(bugprone-macro-parentheses): these are declarations. */
#define MEMBER(family, result, name, arguments) result(*name) arguments;
typedef struct {
    CONTROLS(MEMBER)
} controls;

/* A static BLAS has no names at run time, and an archive gives only what is asked for by name. So
 * the build says which family it found, and this file names that family's functions. */
#define DECLARE(family, result, name, arguments)                                                   \
    IF_LINKED_##family(result BLAS_NAME(name) arguments;)
#define REFER(family, result, name, arguments) IF_LINKED_##family(found.name = BLAS_NAME(name);)
/* NOLINTEND(bugprone-macro-parentheses) */
#include <linked_blas.h>
CONTROLS(DECLARE)

#define QUOTE_EXPANDED(name) #name
#define QUOTE(name) QUOTE_EXPANDED(name)
#define LOOK_UP(family, result, name, arguments)                                                   \
    *(void **)&found.name = dlsym(library, QUOTE(BLAS_NAME(name)));

/* Asks only the library that defines GEMM: the process may hold other BLAS as well. */
static controls find_controls(void) {
    controls found = {0};
    Dl_info blas, own;
    if (!dladdr((void *)BLAS_NAME(dgemm_), &blas) || !dladdr((void *)find_controls, &own) ||
        blas.dli_fbase == own.dli_fbase) {
        CONTROLS(REFER)
    } else {
        void *library = dlopen(blas.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
        if (library) {
            CONTROLS(LOOK_UP)
            (void)dlclose(library);
        }
        (void)dlerror(); /* the program must not take our misses for its own */
    }
#ifdef _OPENMP
    found.omp_get_max_threads = omp_get_max_threads;
    found.omp_set_num_threads = omp_set_num_threads;
#endif
    return found;
}

/* ---- Thread counts ------------------------------------------------------------------------- */

static controls call;
static int saved_threads, saved_ways[5];

static int swap_nothing(int count) {
    return count;
}

static int swap_openmp_threads(int count) {
    const int previous = call.omp_get_max_threads();
    if (previous != count)
        call.omp_set_num_threads(count);
    return previous;
}

static void lower_openblas(void) {
    saved_threads = call.openblas_get_num_threads();
    if (saved_threads != 1)
        call.openblas_set_num_threads(1);
}

static void restore_openblas(void) {
    if (saved_threads != 1)
        call.openblas_set_num_threads(saved_threads);
}

/* The threads of each of BLIS's five loops, its "ways", outrank its total. */
static void lower_blis(void) {
    int64_t (*const get[])(void) = {call.bli_thread_get_jc_nt, call.bli_thread_get_pc_nt,
                                    call.bli_thread_get_ic_nt, call.bli_thread_get_jr_nt,
                                    call.bli_thread_get_ir_nt};
    saved_threads = (int)call.bli_thread_get_num_threads();
    for (int loop = 0; loop < 5; loop++)
        saved_ways[loop] = (int)get[loop]();
    call.bli_thread_set_num_threads(1);
    call.bli_thread_set_ways(1, 1, 1, 1, 1);
}

static void restore_blis(void) {
    const int *ways = saved_ways;
    call.bli_thread_set_ways(ways[0], ways[1], ways[2], ways[3], ways[4]);
    if (call.bli_thread_get_num_threads() != saved_threads)
        call.bli_thread_set_num_threads(saved_threads);
}

static void lower_flexiblas(void) {
    saved_threads = call.flexiblas_get_num_threads();
    call.flexiblas_set_num_threads(1);
}

static void restore_flexiblas(void) {
    call.flexiblas_set_num_threads(saved_threads);
}

/* ---- The table ----------------------------------------------------------------------------- */

static int positive_or(const char *text, int otherwise) {
    const long number = text ? strtol(text, NULL, 10) : 0;
    return number > 0 && number <= INT_MAX ? (int)number : otherwise;
}

/* OpenBLAS has 2 MAX_THREADS buffers, and at least 50. Its own pool may hold half of them. */
static int openblas_callers(void) {
    static const char key[] = "MAX_THREADS=";
    const char *entry = strstr(call.openblas_get_config(), key);
    const int most = entry ? positive_or(entry + strlen(key), 1) : 1;
    return entry && most < 25 ? 25 : most;
}

static blas_vendor identify(void) {
    enum { SERIAL, PTHREAD, OPENMP, NOT_OPENBLAS };
    const int build = call.openblas_get_parallel ? call.openblas_get_parallel() : NOT_OPENBLAS;
    const char *promised = getenv("ORDLU_BLAS_CALLERS");
    /* First, because it also answers to the others' names. Its back end is unknown, but has a
     * buffer for each thread that it would start itself. */
    if (call.flexiblas_get_num_threads && call.flexiblas_set_num_threads) {
        const int threads = call.flexiblas_get_num_threads();
        return (blas_vendor){.callers = positive_or(promised, threads > 1 ? threads : 1),
                             .lower = lower_flexiblas,
                             .restore = restore_flexiblas};
    }
    if (call.MKL_Set_Num_Threads_Local)
        return (blas_vendor){.callers = ANY_NUMBER,
                             .swap_own_threads = call.MKL_Set_Num_Threads_Local};
    if (call.bli_thread_set_ways && call.bli_thread_get_ir_nt)
        return (blas_vendor){.callers = ANY_NUMBER, .lower = lower_blis, .restore = restore_blis};
    if (build == OPENMP)
        return (blas_vendor){.callers = openblas_callers()};
    if (build == PTHREAD)
        return (blas_vendor){
            .callers = openblas_callers(), .lower = lower_openblas, .restore = restore_openblas};
    /* The serial OpenBLAS hands one buffer to two callers, and an unknown BLAS may do the same. */
    return (blas_vendor){.callers = positive_or(promised, 1)};
}

static blas_vendor vendor;
static atomic_bool is_known;
static _Thread_local const controls *found_here;

static void adopt_controls(void) {
    call = *found_here;
    vendor = identify();
    vendor.has_old_kernels =
        call.openblas_get_config && strstr(call.openblas_get_config(), " Prescott");
    if (!vendor.swap_own_threads)
        vendor.swap_own_threads = swap_nothing;
    vendor.swap_openmp_threads = call.omp_set_num_threads ? swap_openmp_threads : swap_nothing;
    is_known = true;
}

const blas_vendor *ordlu_blas_vendor(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (!is_known) {
        /* Outside the once: a constructor that calls ordlu holds the loader's lock already. */
        const controls found = find_controls();
        found_here = &found;
        (void)pthread_once(&once, adopt_controls);
        found_here = NULL;
    }
    return &vendor;
}

/* Unlike GEMM, TRSM has no path for small sizes that skips the buffer. */
void ordlu_warm_blas(void) {
    const ordlu_int order = 1;
    const double one = 1;
    double b = 1;
    BLAS_NAME(dtrsm_)
    ("L", "L", "N", "U", &order, &order, &one, &one, &order, &b, &order, 1, 1, 1, 1);
}
